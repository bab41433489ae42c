//! Settings as flags, as `view` blocks, and as fields.

use versine_engine::{Error, Scene, Settings};

use crate::support::*;

const CHANGES: &str = "size=300x200 eye=1.5,-2,3e-7 target=0,1,0 up=x fov=30 projection=orthographic set=r=0.25;R=-3
    range=u=0:pi;r=-1:1 hide=0 path=geometry measure=area tolerance=0.25 threshold=1e-5 exponent=0.2 far=7 grid=8x4,3
    cull=none reduce=light color=gaussian colormap=blue-red color-range=-1:2 object-color=teal background=#10203040
    ambient=0.2 diffuse=0.7 specular=0.1 shininess=9 lights=1,0,1;0,-1,0,#ff8000 msaa=4 wireframe=true vectors=true
    axes=false legend=false parameter-lines=8 morse=height levels=5 overlay-scale=2";

#[test]
fn a_saved_view_block_gives_the_same_settings_back() {
    let changed = settings(&scene(TORUS), CHANGES);
    assert_eq!(
        scene(&format!("{TORUS}\n{}", changed.to_view_block())).settings(),
        changed
    );
    assert!(renderer().time(&scene(TORUS), &changed).is_ok());
    assert_eq!(Settings::default().to_view_block(), "");
}

#[test]
fn every_setting_is_in_the_manual() {
    let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap();
    let manual: String = pages
        .filter_map(|page| std::fs::read_to_string(page.unwrap().path()).ok())
        .collect();
    let missing: Vec<_> = Settings::keys()
        .iter()
        .filter(|key| !manual.contains(&format!("`--{}", key.name)))
        .collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn mistakes_in_a_view_block_are_pointed_at() {
    let text = format!("{TORUS}view {{ tolerence: 1, fov: 500, set: {{ q: 1 }} }};");
    let Err(Error::Source(errors)) = Scene::from_source("test", &text) else {
        panic!("it compiled")
    };
    let marks = errors.marks();
    assert_eq!(
        marks
            .iter()
            .map(|mark| &text[mark.span.clone()])
            .collect::<Vec<_>>(),
        ["tolerence", "500", "{ q: 1 }"]
    );
    assert!(marks[0].message.contains("did you mean `tolerance`"));
}

#[test]
fn fields_that_make_no_sense_are_errors() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let changes: [fn(&mut Settings); 6] = [
        |settings| settings.size = [0, 10],
        |settings| settings.size = [100_000; 2],
        |settings| settings.tolerance = 1e-9,
        |settings| settings.eye = Some([f64::NAN; 3]),
        |settings| (settings.eye, settings.target) = (Some([1.0; 3]), Some([1.0; 3])),
        |settings| settings.sliders.extend([("radius".to_owned(), 1.0)]),
    ];
    for change in changes {
        let mut settings = scene.settings();
        change(&mut settings);
        assert!(
            matches!(renderer.render(&scene, &settings), Err(Error::Invalid(_))),
            "{settings:?}"
        );
    }
}

#[test]
fn each_key_copies_its_own_value_and_no_other() {
    let every = scene(include_str!("../fixtures/every-setting.surf")).settings();
    let (defaults, mut all) = (Settings::default(), Settings::default());
    for key in Settings::keys() {
        let mut one = defaults.clone();
        key.copy(&every, &mut one);
        assert!(key.agrees(&one, &every), "{}", key.name);
        let mut others = Settings::keys()
            .iter()
            .filter(|other| other.name != key.name);
        assert!(
            others.all(|other| other.agrees(&one, &defaults)),
            "{}",
            key.name
        );
        key.copy(&every, &mut all);
    }
    assert_eq!(all, every);
    assert_ne!(all, defaults);
}
