//! The checks of the fuzz targets, on examples that are cut off at every length, as files are while one types.

#[path = "../../../../fuzz/lib.rs"]
mod targets;

const WURST: &str = "\
package Camp
tuple pair(int a, real b)
class Fire<T:>
    T fuel
    function burn(pair p) returns string // a comment
        return p.a > 0 ? \"hot\" : null
init
    for i = 0 to 3
        new Fire<int>()..burn(pair(i, .5))
";

const JASS: &str = "\
globals
    integer array logs
endglobals
function main takes nothing returns nothing
    local real heat = 'A000' * .5 // a comment
    loop
        exitwhen logs[0] > 0 or heat == 0
    endloop
endfunction
";

#[test]
fn every_start_of_a_source_passes() {
    for (name, text) in [("fuzz.wurst", WURST), ("fuzz.j", JASS)] {
        targets::on_deep_stack(|| {
            for length in 0..=text.len() {
                targets::compile(name, &text.as_bytes()[..length]);
                targets::format(&text.as_bytes()[..length]);
            }
        });
    }
}

#[test]
fn every_start_of_an_object_table_passes() {
    let table = b"\x02\0\0\0\0\0\0\0\x01\0\0\0hfooh000\x01\0\0\0unam\x03\0\0\0Guard\0h000";
    (0..=table.len()).for_each(|length| targets::map_files(&table[..length]));
}
