//! Archives: those that the `wc3` crate's writer makes go in, and its strict reader checks what comes out.

use std::collections::BTreeMap;
use std::io::Cursor;

use proptest::prelude::*;
use senf_map::{Changes, Error, Header, Map, Text, blank};
use wc3::mpq::{Archive, ArchiveWriter, FileOptions, WriteOptions};

type Files = BTreeMap<String, Vec<u8>>;

/// Every third file is encrypted, and half of those with a key that depends on the file's offset.
fn foreign_archive(files: &Files, listfile: bool, sector_size_shift: u16) -> Vec<u8> {
    let options = WriteOptions { listfile, sector_size_shift, ..WriteOptions::default() };
    let mut writer = ArchiveWriter::new(Cursor::new(Vec::new()), options).unwrap();
    for (index, (name, bytes)) in files.iter().enumerate() {
        let options = FileOptions { encrypted: index % 3 == 1, adjusted_key: index % 6 == 1, ..FileOptions::default() };
        writer.add_file(name, bytes.len() as u32, &mut bytes.as_slice(), options).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Names from a small set, so that changes meet old files. Contents range from empty over noise to a few sectors.
fn files(count: usize) -> impl Strategy<Value = Files> {
    let content = (prop::collection::vec(any::<u8>(), 0..700), 1..16usize).prop_map(|(part, times)| part.repeat(times));
    prop::collection::btree_map(r"(dir\\)?[a-h][a-d]\.mdx", content, 0..count)
}

fn rewrite(archive: Vec<u8>, added: &Files, removed: &[&String]) -> Result<Vec<u8>, Error> {
    let map = Map::from_archive(archive)?;
    let mut changes = Changes::default();
    for (name, bytes) in added {
        changes.put(name.to_uppercase(), map.packer().pack(bytes)?);
    }
    removed.iter().for_each(|name| changes.remove(name.as_str()));
    map.write(&Header::default(), &changes)
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn changes_arrive_and_all_else_stays(old in files(20), new in files(12), listfile: bool, shift in 0..5u16) {
        let removed: Vec<_> = old.keys().step_by(5).collect();
        let input = foreign_archive(&old, listfile, shift);
        let output = rewrite(input.clone(), &new, &removed).unwrap();
        prop_assert_eq!(&rewrite(input, &new, &removed).unwrap(), &output);

        let mut expected = old.clone();
        expected.extend(new.clone());
        expected.retain(|name, _| !removed.contains(&name));
        // A second pass reads senf's own compressed blocks and carries them over.
        for archive in [output.clone(), rewrite(output, &Files::new(), &[]).unwrap()] {
            let mut archive = Archive::open(Cursor::new(archive)).unwrap();
            for (name, bytes) in &expected {
                prop_assert_eq!(&archive.read_file(name).unwrap(), bytes);
            }
            prop_assert!(removed.iter().all(|name| archive.read_file(name).is_err()));
            prop_assert_eq!(archive.index().blocks.len(), expected.len() + 1);
            let listed = expected.keys().filter(|name| listfile || new.contains_key(*name)).count();
            prop_assert_eq!(archive.known_names().unwrap().len(), listed);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn a_damaged_archive_is_refused_or_rewritten(damage in prop::collection::vec((0..1300usize, any::<u8>()), 1..4)) {
        let files = [("war3map.j".to_owned(), b"globals\n".repeat(20)), ("a".to_owned(), vec![1; 30])];
        let mut archive = rewrite(foreign_archive(&Files::new(), true, 3), &files.into(), &[]).unwrap().split_off(512);
        for (at, byte) in damage {
            // The header is small, so it gets half of the damage.
            let at = if at % 2 == 0 { at / 2 % 32 } else { at % archive.len() };
            archive[at] = byte;
        }
        let new = Files::from([("new".to_owned(), vec![7; 100])]);
        if let Ok(output) = rewrite(archive, &new, &[]) {
            prop_assert_eq!(Map::from_archive(output).unwrap().read("new"), Ok(Some(vec![7; 100])));
        }
    }
}

#[test]
fn nameless_files_survive_a_table_that_grows() {
    let numbered = |prefix: &str, count: u32| (0..count).map(|n| (format!("{prefix}{n}"), vec![n as u8; 9])).collect();
    let (old, new): (Files, Files) = (numbered("old", 40), numbered("new", 2000));
    let mut map = Map::from_archive(rewrite(foreign_archive(&old, false, 3), &new, &[]).unwrap()).unwrap();
    for (name, bytes) in old.into_iter().chain(new) {
        assert_eq!(map.read(&name), Ok(Some(bytes)), "{name}");
    }
}

#[test]
fn each_kind_of_bad_map_is_named() {
    let whole = blank::archive("A").unwrap();
    let problem = |bytes: &[u8]| {
        let rewritten = Map::from_archive(bytes.to_vec()).and_then(|mut map| {
            map.info()?;
            map.write(&Header::default(), &Changes::default())
        });
        rewritten.unwrap_err()
    };
    for length in [520, 600, whole.len() / 2, whole.len() - 300, whole.len() - 1] {
        assert!(matches!(problem(&whole[..length]), Error::Truncated { .. }), "{length}");
    }
    assert_eq!(problem(b"PK\x03\x04"), Error::Foreign("it is not an MPQ archive"));
    assert_eq!(problem(&foreign_archive(&Files::new(), true, 3)), Error::Foreign("it has no war3map.w3i"));
    let mut odd_table = whole.clone();
    odd_table[512 + 24] = 63;
    assert!(matches!(problem(&odd_table), Error::Protected(_)));
}

#[test]
fn a_file_that_unpacks_too_far_is_refused_unread() {
    let mut archive = foreign_archive(&Files::from([("war3map.j".to_owned(), vec![0; 16])]), false, 3);
    // The cipher is a running XOR, so flipping a bit of the stored size flips that bit of the size.
    let blocks_at = u32::from_le_bytes(archive[20..24].try_into().unwrap()) as usize;
    archive[blocks_at + 11] ^= 0xC0;
    let result = Map::from_archive(archive).unwrap().read("war3map.j");
    assert_eq!(result, Err(Error::UnpacksTooFar { file: "war3map.j".into() }));
}

#[test]
fn the_blank_map_is_the_same_as_folder_and_archive() {
    let mut map = Map::from_archive(blank::archive("Höhle").unwrap()).unwrap();
    for (name, bytes) in blank::files("Höhle") {
        assert_eq!(map.read(name), Ok(Some(bytes)), "{name}");
    }
    let info = map.info().unwrap();
    assert_eq!((&map.header().name, &info.name), (&Text::new("Höhle"), &Text::new("Höhle")));
    assert_eq!(map.strings().unwrap().resolve(&info.players[0].name), b"Player 1");
}
