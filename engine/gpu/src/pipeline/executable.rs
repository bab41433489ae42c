//! What a driver's compiler says of its own work.

use std::sync::Arc;

use ash::vk;

use super::Pipeline;
use crate::{Feature, Result, adapter::text, device::Device, error::Trying};

/// One program of a pipeline. A driver may join several stages into one.
#[derive(Clone, Debug, PartialEq)]
pub struct Executable {
    /// The driver's name for it.
    pub name: String,
    /// Registers, instructions and whatever else the driver counts, by its own names.
    pub statistics: Vec<(String, f64)>,
}

/// `build` makes the pipeline with these flags.
pub(super) fn of(
    device: &Device,
    build: impl FnOnce(vk::PipelineCreateFlags) -> Result<Arc<Pipeline>>,
) -> Result<Vec<Executable>> {
    if !device.has(Feature::ExecutableProperties) {
        return Ok(Vec::new());
    }
    let pipeline = build(vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR)?;
    let (api, raw) = (&device.executables, pipeline.handle.raw);
    // SAFETY: the extension is enabled, and the pipeline is alive.
    let all = unsafe {
        api.get_pipeline_executable_properties(&vk::PipelineInfoKHR::default().pipeline(raw))
    };
    let describe = |(index, own): (u32, vk::PipelineExecutablePropertiesKHR<'_>)| {
        let info = vk::PipelineExecutableInfoKHR::default()
            .pipeline(raw)
            .executable_index(index);
        // SAFETY: the same; it was built to capture statistics, and has this executable.
        let statistics = unsafe { api.get_pipeline_executable_statistics(&info) };
        Ok(Executable {
            name: text(own.name_as_c_str().ok()),
            statistics: statistics
                .trying("ask about a pipeline")?
                .iter()
                .map(statistic)
                .collect(),
        })
    };
    (0..)
        .zip(all.trying("ask about a pipeline")?)
        .map(describe)
        .collect()
}

fn statistic(own: &vk::PipelineExecutableStatisticKHR<'_>) -> (String, f64) {
    use vk::PipelineExecutableStatisticFormatKHR as Format;
    // SAFETY: the format says which member of the union the driver wrote.
    let value = unsafe {
        match own.format {
            Format::BOOL32 => f64::from(own.value.b32),
            Format::INT64 => own.value.i64 as f64,
            Format::UINT64 => own.value.u64 as f64,
            _ => own.value.f64,
        }
    };
    (text(own.name_as_c_str().ok()), value)
}
