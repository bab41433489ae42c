//! `--profile` and `--profile-out`

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::process::Stdio;
use std::time::{Duration, Instant};

use puffin::{FrameView, Reader, Stream};

use crate::support::*;

/// The names of the scopes on the GPU's track, and of those on all others.
fn scope_names(view: &FrameView) -> [BTreeSet<String>; 2] {
    fn collect(view: &FrameView, stream: &Stream, offset: u64, names: &mut BTreeSet<String>) {
        for scope in Reader::with_offset(stream, offset)
            .unwrap()
            .map(Result::unwrap)
        {
            names.extend(
                view.scope_collection()
                    .fetch_by_id(&scope.id)
                    .map(|details| details.name().to_string()),
            );
            collect(view, stream, scope.child_begin_position, names);
        }
    }
    let mut names = [BTreeSet::new(), BTreeSet::new()];
    for frame in view.all_uniq() {
        for (thread, info) in &frame.unpacked().ok().unwrap().thread_streams {
            collect(
                view,
                &info.stream,
                0,
                &mut names[usize::from(thread.name != "GPU")],
            );
        }
    }
    names
}

fn is_complete([gpu, cpu]: &[BTreeSet<String>; 2]) -> bool {
    let phases = [
        "from_source",
        "Planner::plan",
        "GpuPlanner::draw",
        "build pipeline",
        "record",
        "read back",
    ];
    [
        "picture",
        "plan",
        "parametric/levels/assess.comp",
        "parametric/levels/merge.comp",
        "parametric/levels/gather.comp",
        "parametric/levels/count.comp",
        "parametric/levels/write.comp",
        "tessellated pieces",
    ]
    .iter()
    .all(|&pass| gpu.contains(pass))
        && phases
            .iter()
            .all(|phase| cpu.iter().any(|name| name.contains(phase)))
}

#[test]
fn a_saved_profile_has_the_cpu_phases_and_a_gpu_track() {
    let folder = Folder::new();
    folder
        .ok("render gallery:torus -o t.png --size 64x64 --orbit --frames 3 --profile-out t.puffin");
    let view = FrameView::read(&mut folder.read("t.puffin").as_slice()).unwrap();
    assert!(
        view.all_uniq().count() >= 3 && is_complete(&scope_names(&view)),
        "{:?}",
        scope_names(&view)
    );
}

#[test]
fn the_cpu_planner_shows_its_steps() {
    let folder = Folder::new();
    folder.ok("render gallery:torus -o t.png --size 64x64 --planner cpu --profile-out t.puffin");
    let [gpu, cpu] =
        scope_names(&FrameView::read(&mut folder.read("t.puffin").as_slice()).unwrap());
    assert!(gpu.contains("seams") && !gpu.contains("plan"), "{gpu:?}");
    for step in [
        "sample and enclose",
        "assess, split and merge",
        "collect patches",
        "Layout::build",
    ] {
        assert!(cpu.contains(step), "{step} is not among {cpu:?}");
    }
}

#[test]
fn a_viewer_receives_the_same_over_loopback() {
    let (folder, port) = (
        Folder::new(),
        TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap()
            .port(),
    );
    let mut command = folder.command(&format!(
        "render gallery:torus -o t.png --size 64x64 --profile {port} --profile-wait"
    ));
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    let said = lines.next().unwrap().unwrap();
    assert!(said.contains(&format!("--url 127.0.0.1:{port}")), "{said}");

    let (client, deadline) = (
        puffin_http::Client::new(format!("127.0.0.1:{port}")),
        Instant::now() + Duration::from_secs(120),
    );
    while !is_complete(&scope_names(&client.frame_view())) && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(50));
    }
    let names = scope_names(&client.frame_view());
    if !is_complete(&names) {
        child.kill().unwrap();
    }
    let status = child.wait().unwrap();
    assert!(is_complete(&names) && status.success(), "{names:?}");
}

#[test]
fn the_bare_flag_serves_loopback_and_leaves_the_input_alone() {
    let outcome = Folder::new().run("render --profile gallery:torus -o t.png --size 32x32");
    // The port may be taken, and then the error names the same address.
    assert!(
        outcome.err.contains(" 127.0.0.1:8585") && outcome.status != 2,
        "{outcome:?}"
    );
}

#[test]
fn compare_has_a_frame_for_each_timed_one_apart_from_its_search() {
    let folder = Folder::new();
    folder.ok("compare gallery:torus --size 64x64 --frames 5 --paths geometry,uniform --profile-out t.puffin");
    let view = FrameView::read(&mut folder.read("t.puffin").as_slice()).unwrap();
    let mut tops = Vec::new();
    for frame in view.all_uniq() {
        let mut own = Vec::new();
        for info in frame.unpacked().ok().unwrap().thread_streams.values() {
            for scope in Reader::from_start(&info.stream).map(Result::unwrap) {
                let details = view.scope_collection().fetch_by_id(&scope.id).unwrap();
                own.push(format!("{}: {}", details.name(), scope.record.data));
            }
        }
        own.retain(|name| name.starts_with("timed frame") || name.starts_with("search"));
        assert!(own.len() <= 1, "{own:?}");
        tops.extend(own);
    }
    for run in ["geometry, pixel", "uniform"] {
        let count = |name: &str| {
            tops.iter()
                .filter(|own| **own == format!("{name}: {run}"))
                .count()
        };
        assert_eq!((count("search"), count("timed frame")), (1, 5), "{tops:?}");
    }
    assert!(
        !scope_names(&view)[1]
            .iter()
            .any(|name| name.ends_with("upload"))
    );
}
