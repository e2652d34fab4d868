//! Object data: reading, merging and export.

use proptest::collection::vec;
use proptest::prelude::*;
use senf_map::info::Version;
use senf_map::objects::{Definition, Field, FieldSet, Id, Kind, Object, Table, Value};
use senf_map::{Error, Map, Text};

use crate::{real, text};

fn table() -> impl Strategy<Value = Table> {
    (prop::sample::select(Kind::ALL.to_vec()), 1..=3u32).prop_flat_map(|(kind, version)| {
        let value = prop_oneof![
            any::<i32>().prop_map(Value::Int),
            real().prop_map(Value::Real),
            real().prop_map(Value::Unreal),
            text().prop_map(Value::Text),
        ];
        let level = || 0..if kind.has_levels() { 9 } else { 1 };
        let field = (any::<[Id; 2]>(), level(), level(), value)
            .prop_map(|([name, end], level, pointer, value)| Field { name, level, pointer, value, end });
        let (flags, sets) = if version == 3 { (0..4u32, 0..3) } else { (0..1, 1..2) };
        let set = (flags, vec(field, 0..4)).prop_map(|(flags, fields)| FieldSet { flags, fields });
        let object = (any::<[Id; 2]>(), vec(set, sets)).prop_map(|([base, own], sets)| Object { base, own, sets });
        (vec(object.clone(), 0..3), vec(object, 0..3), vec(any::<u8>(), 0..3))
            .prop_map(move |(stock, custom, rest)| Table { kind, version: Version(version), stock, custom, rest })
    })
}

proptest! {
    #![proptest_config(crate::seeded(256))]

    #[test]
    fn tables_survive(table in table()) {
        prop_assert_eq!(Table::parse(table.kind, "f", &table.to_bytes()), Ok(table));
    }

    #[test]
    fn whatever_parses_is_written_back(table in table(), at: prop::sample::Index, byte: u8) {
        let mut bytes = table.to_bytes();
        *at.get_mut(&mut bytes) = byte;
        if let Ok(read) = Table::parse(table.kind, "f", &bytes) {
            prop_assert_eq!(read.to_bytes(), bytes);
        }
    }
}

fn int(name: &Id, level: i32, value: i32) -> Field {
    Field::new(*name, level, 0, Value::Int(value))
}

fn named(text: &str) -> Field {
    Field::new(*b"anam", 0, 0, Value::Text(Text::new(text)))
}

fn object(base: &Id, own: &Id, fields: Vec<Field>) -> Object {
    Object { base: *base, own: *own, sets: vec![FieldSet { flags: 0, fields }] }
}

fn abilities(stock: Vec<Object>, custom: Vec<Object>) -> Table {
    Table { version: Version(3), stock, custom, ..Table::new(Kind::Abilities) }
}

fn map_of<const N: usize>(files: [(&str, Vec<u8>); N]) -> Map {
    Map::from_files(files.map(|(name, bytes)| (name.into(), bytes)))
}

#[test]
fn editor_skin_strings_and_script_become_one_table() {
    let editor = abilities(
        vec![object(b"AHbz", &[0; 4], vec![int(b"amcs", 1, 10), int(b"amcs", 2, 20)])],
        vec![
            object(b"AHtb", b"A000", vec![int(b"amcs", 1, 1)]),
            object(b"AHtb", b"A001", vec![int(b"amcs", 1, 2)]),
            object(b"AHtb", b"A002", vec![int(b"wurs", 0, 42)]),
        ],
    );
    let skin = abilities(vec![], vec![object(b"AHtb", b"A000", vec![named("TRIGSTR_003")])]);
    let mut map = map_of([
        ("war3map.w3a", editor.to_bytes()),
        ("war3mapSkin.w3a", skin.to_bytes()),
        ("war3map.wts", b"STRING 3\n{\nBolt\n}".to_vec()),
    ]);
    let strings = map.strings().unwrap();
    let mut table = map.objects(&strings).unwrap().into_iter().find(|table| !table.is_empty()).unwrap();
    table.apply(vec![
        Definition { id: *b"AHbz", base: *b"AHbz", fields: vec![int(b"amcs", 1, 11)] },
        Definition { id: *b"A001", base: *b"ANcl", fields: vec![named("a \"b\"\n"), int(b"Crs\0", 1, i32::MIN)] },
        Definition { id: *b"a\\\0b", base: *b"ANcl", fields: vec![Field::new(*b"aran", 1, 2, Value::Unreal(-1e10))] },
    ]);
    assert_eq!(table.version, Version(2));
    let expected = r#"package WurstExportedObjects_w3a
import ObjEditingNatives

@compiletime function create_w3a_0_AHbz()
	let def = createObjectDefinition("w3a", 'AHbz', 'AHbz')
	def.setLvlDataInt("amcs", 2, 0, 20)
	def.setLvlDataInt("amcs", 1, 0, 11)

@compiletime function create_w3a_1_A000()
	let def = createObjectDefinition("w3a", 'A000', 'AHtb')
	def.setLvlDataInt("amcs", 1, 0, 1)
	def.setLvlDataString("anam", 0, 0, "Bolt")

@compiletime function create_w3a_2_A001()
	let def = createObjectDefinition("w3a", 'A001', 'ANcl')
	def.setLvlDataString("anam", 0, 0, "a \"b\"\n")
	def.setLvlDataInt("Crs", 1, 0, -2147483647 - 1)

@compiletime function create_w3a_3_ab()
	let def = createObjectDefinition("w3a", 1633419362, 'ANcl')
	def.setLvlDataUnreal("aran", 1, 2, -10000000000.)
"#;
    assert_eq!(String::from_utf8(table.to_wurst()).unwrap(), expected);

    table.apply(Vec::new());
    assert_eq!(table.objects().map(Object::id).collect::<Vec<_>>(), [*b"AHbz", *b"A000"]);
}

#[test]
fn false_counts_and_multiplying_strings_take_no_memory() {
    let endless = [2, u32::MAX].map(u32::to_le_bytes).concat();
    assert!(matches!(Table::parse(Kind::Units, "f", &endless), Err(Error::Damaged { .. })));

    let table = abilities(vec![object(b"AHbz", &[0; 4], vec![named("TRIGSTR_1"); 5000])], vec![]);
    let strings = format!("STRING 1\n{{\n{}\n}}", "x".repeat(1 << 20));
    let mut map = map_of([("war3map.w3a", table.to_bytes()), ("war3map.wts", strings.into())]);
    let strings = map.strings().unwrap();
    assert_eq!(map.objects(&strings), Err(Error::UnpacksTooFar { file: "war3map.w3a".into() }));
}
