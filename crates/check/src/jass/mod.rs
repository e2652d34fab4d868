//! The JASS checker.

senf_source::id! {
    pub struct FunctionId;
    pub struct GlobalId;
}
