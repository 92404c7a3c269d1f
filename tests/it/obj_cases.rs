//! Awkward OBJ files draw as their clean twins do. `cases.tsv` gives the outcome of each.

use rasterscope::{Model, Scene};

use crate::support::{Scratch, draw, repository};

/// Clean twins spell out normals and colours to six digits, which may round a channel differently.
const ROUNDING: u8 = 1;

fn compare(name: &str, case: &Model, clean: &Model) {
    for (azimuth, elevation) in [(30.0, 25.0), (200.0, -30.0)] {
        let mut scene = Scene::new(96, 72);
        (scene.camera.azimuth, scene.camera.elevation) = (azimuth, elevation);
        let [case, clean] = [case, clean].map(|model| draw(model, &scene));
        let drawn = (0..96 * 72).filter(|at| case.distance(at % 96, at / 96).is_some()).count();
        assert!(drawn > 0, "{name} is blank");
        let worst = case.rgba().iter().zip(clean.rgba()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(worst <= Some(ROUNDING), "{name} differs from its twin by {worst:?}");
    }
}

#[test]
fn obj_cases_have_the_outcomes_in_their_table() {
    let folder = repository("tests/data/obj-cases");
    let table = std::fs::read_to_string(folder.join("cases.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 32);
    for row in rows {
        let (name, outcome, triangles) = (row[0], row[1], row[2]);
        let case = Model::load(folder.join(name).join("case.obj"));
        if outcome == "error" {
            let expected = "case.obj:18: vertex 47 is used, but only vertices 1 to 10 are defined";
            assert!(case.unwrap_err().to_string().ends_with(expected));
            continue;
        }
        let (case, clean) = (case.unwrap(), Model::load(folder.join(name).join("clean.obj")));
        assert_eq!(case.triangle_count().to_string(), triangles, "{name}");
        let missing: Vec<_> = case.warnings().iter().map(|text| text.contains("absent.")).collect();
        assert_eq!(missing, if outcome == "warn" { &[true][..] } else { &[] }, "{name}");
        compare(name, &case, &clean.unwrap());
    }
}

#[test]
fn obj_beyond_the_size_limit_is_refused_unread() {
    let scratch = Scratch::new();
    // The file is sparse, so it takes no room.
    std::fs::File::create(scratch.path("huge.obj")).unwrap().set_len((8 << 30) + 1).unwrap();
    assert!(scratch.refusal("info huge.obj").contains("but the limit is 8589934592"));
}
