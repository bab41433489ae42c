//! Each key of a `view` block reaches the field that it did, and the small types keep their meaning.

use versine_engine::*;

const ORANGE: Color = Color::rgb(255, 128, 0);

fn stored() -> Settings {
    let text = include_str!("../../fixtures/every-setting.surf");
    Scene::from_source("stored", text).unwrap().settings()
}

#[test]
fn every_key_sets_its_field() {
    let mut s = Settings::default();
    (s.size, s.fov) = ([300, 200], 30.0);
    (s.eye, s.target) = (Some([1.5, -2.0, 3.0]), Some([0.0, 1.0, 0.0]));
    (s.up, s.projection) = (Some(Axis::X), Projection::Orthographic);
    s.sliders.insert("k".into(), 2.5);
    s.ranges.insert("x".into(), [-1.0, 2.0]);
    s.hidden.insert(1);
    (s.draw_as, s.angle) = (Some(DrawAs::Revolution), Some(270.0));
    s.array = Some("heat".into());
    s.columns = ["x", "_", "heat"].map(String::from).into();
    (s.delimiter, s.decimal) = (Some(';'), Some(','));
    s.flow_range = Some([[-1.0, 2.0], [-3.0, 4.0]]);

    (s.path, s.measure) = (Path::Geometry, Measure::Area);
    (s.tolerance, s.threshold, s.exponent, s.far) = (0.25, Some(0.001), 0.2, 7.0);
    (s.grid, s.segments) = (vec![[8, 4], [3, 3]], Some(12));
    s.cull.insert(Culling::default()).backface = true;
    s.reductions = Reductions::default();
    (s.reductions.distance, s.reductions.light) = (true, true);

    (s.method, s.normals) = (Some(Method::Gradient), Normals::Central);
    (s.shadows, s.occlusion) = (Some(true), Some(false));
    (s.exaggeration, s.cell_size) = (3.0, Some([10.0, 20.0]));
    (s.contours, s.contour_interval) = (true, Some(25.0));
    (s.point_size, s.size_by, s.keep) = (Some(6.0), Some("mass".into()), Some([2.0, 9.0]));
    s.filters = vec![
        FilterKind::Negative.into(),
        Filter::new(FilterKind::Contrast, 1.5),
    ];

    let mut mesh = MeshSettings::default();
    (mesh.crease_angle, mesh.faces, mesh.refine) = (15.0, Some(500), true);
    (mesh.hull_faces, mesh.hull_priority) = (Some(60), HullPriority::Fast);

    let mut volume = VolumeSettings::default();
    volume.transfer = vec![TransferPoint::new(0.0, 0.1), TransferPoint::new(5.0, 0.9)];
    volume.transfer[1].color = Some(ORANGE);
    (volume.density, volume.shading, volume.sampling) = (Some(4.0), true, 2.0);
    (volume.isovalues, volume.resolution) = (vec![0.5, 1.5], Some(48));
    volume.slices = vec![CuttingPlane::new([0.0, 0.0, 1.0])];
    volume.slices[0].offset = Some(2.5);
    volume.cuts = vec![CuttingPlane::new([0.0, -1.0, 0.0])];

    let mut flow = FlowSettings::default();
    (flow.integrator, flow.kernel) = (Integrator::AdaptiveEuler, Kernel::Box);
    (flow.kernel_length, flow.image, flow.seed) = (35.0, Some("grain.png".into()), 11);
    (flow.count, flow.length, flow.width) = (Some(70), Some(8.0), Some(3.5));
    (flow.starts, flow.critical_points) = (vec![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]], true);
    (s.mesh, s.volume, s.flow) = (mesh, volume, flow);

    (s.coloring, s.colormap) = (Coloring::Function("g".into()), Some(Colormap::BlueRed));
    (s.color_range, s.object_color) = (Some([-4.0, 5.0]), Some(Color::rgb(0, 128, 128)));
    (s.texture, s.texture_repeat) = (Some("tile.png".into()), [2.0, 3.0]);
    (s.background, s.msaa) = (Color([0x10, 0x20, 0x30, 0x40]), Some(4));
    (s.ambient, s.diffuse, s.specular, s.shininess) = (0.15, 0.7, 0.45, 9.0);
    s.lights = vec![
        Light::new([1.0, 0.0, 1.0], Color::WHITE),
        Light::new([0.0, -1.0, 0.0], ORANGE),
    ];

    (s.wireframe, s.vectors, s.control_net) = (true, true, true);
    (s.axes, s.legend, s.parameter_lines) = (Some(false), false, 8);
    (s.morse, s.levels, s.overlay_scale) = (Some("height".into()), 5, 2.0);
    assert_eq!(stored(), s);
}

#[test]
fn settings_are_listed_and_set_by_name() {
    let key = Settings::keys().iter().find(|key| key.name == "eye");
    let Key { form, help, .. } = *key.unwrap();
    assert!(form == "X,Y,Z" && !help.is_empty());

    let mut settings = Settings::default();
    settings.set("color-range", "1:2").unwrap();
    settings.set("parameter_lines", "3").unwrap();
    assert_eq!(
        (settings.color_range, settings.parameter_lines),
        (Some([1.0, 2.0]), 3)
    );
    assert!(settings.to_view_block().contains("parameter_lines: 3"));
    assert!(matches!(settings.set("fov", "500"), Err(Error::Invalid(_))));
}

#[test]
fn small_types_keep_their_meaning() {
    let Color([red, green, blue, alpha]) = "#ff8000".parse().unwrap();
    assert_eq!([red, green, blue, alpha], [255, 128, 0, 255]);
    assert_eq!(ORANGE.to_string(), "#ff8000");
    assert!(matches!(Color([255; 4]), Color::WHITE));
    assert!(matches!(Color([0; 4]), Color::TRANSPARENT));
    assert_eq!(Colormap::Viridis.at(0.0), Color::rgb(0x44, 0x01, 0x54));

    let filter: Filter = "blend=0.25".parse().unwrap();
    assert_eq!((filter.kind, filter.amount), (FilterKind::Blend, 0.25));
    assert_eq!(filter.to_string(), "blend=0.25");
    assert_eq!(filter.kind.amounts(), 0.0..=1.0);

    assert_eq!([Axis::X, Axis::Y, Axis::Z].map(Axis::index), [0, 1, 2]);
    assert_eq!(Measure::Pixel.default_threshold(), 0.5);
}
