//! The files inside a map: w3i, wts, imp and object data. Whatever is read can be written and read again.

#![no_main]

use senf_map::objects::{Kind, Table};
use senf_map::{ImportList, MapInfo, Strings};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(info) = MapInfo::parse(bytes) {
        let written = info.to_bytes();
        assert_eq!(MapInfo::parse(&written).unwrap().to_bytes(), written);
    }
    if let Ok(imports) = ImportList::parse(bytes) {
        let written = imports.to_bytes();
        assert_eq!(ImportList::parse(&written).unwrap().to_bytes(), written);
    }
    for kind in Kind::ALL {
        if let Ok(table) = Table::parse(kind, "fuzz", bytes) {
            table.to_wurst();
            let written = table.to_bytes();
            assert_eq!(Table::parse(kind, "fuzz", &written).unwrap().to_bytes(), written);
        }
    }
    Strings::parse(bytes.to_vec()).resolve(b"TRIGSTR_001");
});
