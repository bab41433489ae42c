//! Physical devices: describing them and choosing one.

use std::{cmp::Reverse, convert::Infallible, ffi::CStr, fmt, str::FromStr};

use ash::{ext, khr, vk};

use crate::{
    DeviceInfo, DeviceKind, Error, Feature, Limits, Quirks, Result, TextureFormat, Window,
    error::Trying,
    instance::{API_VERSION, Instance, has_extension},
    surface::Probe,
};

/// Which device to use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum DeviceChoice {
    /// The best kind, and of those the one with most features.
    #[default]
    Best,
    /// The one with this [`DeviceInfo::index`].
    Index(usize),
    /// The best whose name contains this text, in any case.
    Name(String),
}

impl FromStr for DeviceChoice {
    type Err = Infallible;

    /// One or two digits are an index; a longer number, such as 4090, is part of a name.
    fn from_str(text: &str) -> std::result::Result<Self, Infallible> {
        Ok(match text.parse() {
            Ok(index) if text.len() <= 2 => Self::Index(index),
            _ => Self::Name(text.into()),
        })
    }
}

impl fmt::Display for DeviceChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Best => f.write_str("best"),
            Self::Index(index) => write!(f, "{index}"),
            Self::Name(name) => f.write_str(name),
        }
    }
}

impl DeviceChoice {
    /// The index of the chosen device.
    pub(crate) fn pick(&self, devices: &[DeviceInfo]) -> Result<usize> {
        let matches = |info: &&DeviceInfo| match self {
            Self::Best => true,
            Self::Index(index) => info.index == *index,
            Self::Name(name) => info.name.to_lowercase().contains(&name.to_lowercase()),
        };
        let rank = |info: &&DeviceInfo| {
            let features = Reverse(info.features.len());
            (info.unusable.is_some(), info.kind, features)
        };
        let Some(best) = devices.iter().filter(matches).min_by_key(rank) else {
            let describe = |info: &DeviceInfo| format!("{}: {}", info.index, info.name);
            return Err(Error::NoSuchDevice {
                wanted: self.to_string(),
                available: devices.iter().map(describe).collect::<Vec<_>>().join("; "),
            });
        };
        match &best.unusable {
            None => Ok(best.index),
            Some(reason) => Err(Error::Unsupported(format!(
                "{} cannot be used: {reason}; update its driver, or install mesa-vulkan-drivers",
                best.name
            ))),
        }
    }
}

/// Describes every device without opening any.
pub fn list_devices() -> Result<Vec<DeviceInfo>> {
    let adapters = Adapter::all(&Instance::new(false, None)?, None)?;
    Ok(adapters.into_iter().map(|adapter| adapter.info).collect())
}

/// A physical device with all that is needed to open it.
pub(crate) struct Adapter {
    pub raw: vk::PhysicalDevice,
    pub info: DeviceInfo,
    pub limits: vk::PhysicalDeviceLimits,
    pub features: vk::PhysicalDeviceFeatures,
    pub is_portability_subset: bool,
    /// Whether queries can count what mesh shaders do.
    pub counts_meshes: bool,
    pub queue_family: u32,
    pub timestamp_bits: u32,
}

impl Adapter {
    pub fn choose(
        instance: &Instance,
        choice: &DeviceChoice,
        window: Option<&dyn Window>,
    ) -> Result<Self> {
        let mut adapters = Self::all(instance, window)?;
        let devices: Vec<_> = adapters.iter().map(|a| a.info.clone()).collect();
        Ok(adapters.swap_remove(choice.pick(&devices)?))
    }

    fn all(instance: &Instance, window: Option<&dyn Window>) -> Result<Vec<Self>> {
        // SAFETY: the instance is alive.
        let devices = match unsafe { instance.raw.enumerate_physical_devices() } {
            // What the loader answers when drivers are installed but none finds its hardware.
            Err(vk::Result::ERROR_INITIALIZATION_FAILED) => Vec::new(),
            devices => devices.trying("list devices")?,
        };
        if devices.is_empty() {
            return Err(Error::NoDriver);
        }
        let probe = window
            .map(|window| Probe::new(instance, window))
            .transpose()?;
        let describe = |(index, raw)| Self::describe(instance, index, raw, probe.as_ref());
        devices.into_iter().enumerate().map(describe).collect()
    }

    fn describe(
        instance: &Instance,
        index: usize,
        raw: vk::PhysicalDevice,
        probe: Option<&Probe<'_>>,
    ) -> Result<Self> {
        // SAFETY: `raw` was enumerated from this instance.
        let (properties, features, families, extensions) = unsafe {
            (
                instance.raw.get_physical_device_properties(raw),
                instance.raw.get_physical_device_features(raw),
                instance
                    .raw
                    .get_physical_device_queue_family_properties(raw),
                instance.raw.enumerate_device_extension_properties(raw),
            )
        };
        let extensions = extensions.trying("list device extensions")?;
        let has = |name| has_extension(&extensions, name);
        let version = properties.api_version;
        let extended = if version >= API_VERSION {
            Extended::query(instance, raw, has)
        } else {
            Extended::default()
        };

        let wanted = vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE;
        let draws = |index: &usize| families[*index].queue_flags.contains(wanted);
        // Of a laptop's two GPUs, only one may reach the screen.
        let presents = |index: &usize| {
            probe.is_none_or(|probe| {
                has(khr::swapchain::NAME) && probe.is_reached(raw, *index as u32)
            })
        };
        let family = (0..families.len()).filter(draws).find(presents);
        let timestamp_bits = family.map_or(0, |index| families[index].timestamp_valid_bits);
        let unusable = if version < API_VERSION || !has(khr::dynamic_rendering::NAME) {
            Some("it lacks Vulkan 1.2 with dynamic rendering")
        } else if !(0..families.len()).any(|index| draws(&index)) {
            Some("it has no graphics queue")
        } else if family.is_none() {
            Some("it cannot draw in this window")
        } else {
            None
        };
        let can_filter = |format: TextureFormat| {
            // SAFETY: `raw` was enumerated from this instance.
            let support =
                unsafe { (instance.raw).get_physical_device_format_properties(raw, format.raw()) };
            (support.optimal_tiling_features)
                .contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR)
        };
        let supports = |feature: &Feature| match feature {
            Feature::Tessellation => features.tessellation_shader != 0,
            Feature::Geometry => features.geometry_shader != 0,
            Feature::TransformFeedback => extended.max_capture_bytes > 0,
            Feature::Statistics => features.pipeline_statistics_query != 0,
            Feature::Timestamps => timestamp_bits > 0,
            Feature::LineMode => features.fill_mode_non_solid != 0,
            Feature::VertexStores => features.vertex_pipeline_stores_and_atomics != 0,
            Feature::FragmentStores => features.fragment_stores_and_atomics != 0,
            Feature::Float64 => features.shader_float64 != 0,
            Feature::FloatFiltering => TextureFormat::FLOATS.into_iter().all(can_filter),
            Feature::NanPreserve => extended.preserves_nan,
            Feature::MeshShader => extended.has_mesh_stages,
            Feature::PointMode => {
                features.fill_mode_non_solid != 0
                    && features.large_points != 0
                    && features.shader_tessellation_and_geometry_point_size != 0
                    && !has(khr::portability_subset::NAME)
            }
            Feature::ExecutableProperties => has(khr::pipeline_executable_properties::NAME),
        };
        let info = DeviceInfo {
            index,
            name: text(properties.device_name_as_c_str().ok()),
            kind: kind(properties.device_type),
            api_version: [
                vk::api_version_major(version),
                vk::api_version_minor(version),
                vk::api_version_patch(version),
            ],
            features: Feature::ALL.into_iter().filter(supports).collect(),
            limits: limits(&properties.limits, &extended),
            quirks: Quirks::of(extended.driver_id),
            driver: extended.driver,
            unusable: unusable.map(String::from),
        };
        Ok(Self {
            raw,
            info,
            limits: properties.limits,
            features,
            is_portability_subset: has(khr::portability_subset::NAME),
            counts_meshes: extended.counts_meshes,
            queue_family: family.unwrap_or(0) as u32,
            timestamp_bits,
        })
    }
}

/// What only a Vulkan 1.2 device can be asked.
#[derive(Default)]
struct Extended {
    driver: String,
    driver_id: vk::DriverId,
    max_allocation: u64,
    preserves_nan: bool,
    has_mesh_stages: bool,
    counts_meshes: bool,
    /// Zero without transform feedback.
    max_capture_bytes: u64,
}

impl Extended {
    fn query(
        instance: &Instance,
        raw: vk::PhysicalDevice,
        has: impl Fn(&'static CStr) -> bool,
    ) -> Self {
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut maintenance = vk::PhysicalDeviceMaintenance3Properties::default();
        let mut capture = vk::PhysicalDeviceTransformFeedbackPropertiesEXT::default();
        let mut floats = vk::PhysicalDeviceFloatControlsProperties::default();
        let mut chain = vk::PhysicalDeviceProperties2::default()
            .push_next(&mut driver)
            .push_next(&mut maintenance)
            .push_next(&mut floats);
        if has(ext::transform_feedback::NAME) {
            chain = chain.push_next(&mut capture);
        }
        // SAFETY: the device's version and extensions cover every structure of the chain.
        unsafe {
            instance
                .raw
                .get_physical_device_properties2(raw, &mut chain)
        };
        let mut mesh = vk::PhysicalDeviceMeshShaderFeaturesEXT::default();
        if has(ext::mesh_shader::NAME) {
            let mut chain = vk::PhysicalDeviceFeatures2::default().push_next(&mut mesh);
            // SAFETY: the device has the extension that defines the chained structure.
            unsafe { instance.raw.get_physical_device_features2(raw, &mut chain) };
        }
        Self {
            has_mesh_stages: mesh.task_shader != 0 && mesh.mesh_shader != 0,
            counts_meshes: mesh.mesh_shader_queries != 0,
            driver: format!(
                "{} {}",
                text(driver.driver_name_as_c_str().ok()),
                text(driver.driver_info_as_c_str().ok())
            ),
            driver_id: driver.driver_id,
            max_allocation: maintenance.max_memory_allocation_size,
            preserves_nan: floats.shader_signed_zero_inf_nan_preserve_float32 != 0,
            // The counter of captured bytes has 32 bits.
            max_capture_bytes: (capture.max_transform_feedback_buffer_size).min(u32::MAX.into()),
        }
    }
}

fn kind(kind: vk::PhysicalDeviceType) -> DeviceKind {
    match kind {
        vk::PhysicalDeviceType::DISCRETE_GPU => DeviceKind::Discrete,
        vk::PhysicalDeviceType::INTEGRATED_GPU => DeviceKind::Integrated,
        vk::PhysicalDeviceType::VIRTUAL_GPU => DeviceKind::Virtual,
        vk::PhysicalDeviceType::CPU => DeviceKind::Software,
        _ => DeviceKind::Other,
    }
}

fn limits(raw: &vk::PhysicalDeviceLimits, extended: &Extended) -> Limits {
    let samples = raw.framebuffer_color_sample_counts
        & raw.framebuffer_depth_sample_counts
        & raw.sampled_image_depth_sample_counts;
    Limits {
        max_tessellation_level: raw.max_tessellation_generation_level,
        max_patch_size: raw.max_tessellation_patch_size,
        max_geometry_output_vertices: raw.max_geometry_output_vertices,
        max_image_size: (raw.max_image_dimension2_d)
            .min(raw.max_framebuffer_width)
            .min(raw.max_framebuffer_height),
        max_image_size_3d: raw.max_image_dimension3_d,
        max_viewport: raw.max_viewport_dimensions,
        sample_counts: (0..7)
            .map(|bit| 1 << bit)
            .filter(|count| samples.as_raw() & count != 0)
            .collect(),
        max_storage_buffers: raw.max_per_stage_descriptor_storage_buffers,
        max_uniform_range: raw.max_uniform_buffer_range,
        max_storage_range: raw.max_storage_buffer_range,
        max_allocation: extended.max_allocation,
        max_capture_bytes: extended.max_capture_bytes.min(extended.max_allocation),
        max_work_groups: raw.max_compute_work_group_count,
    }
}

pub(crate) fn text(name: Option<&CStr>) -> String {
    name.unwrap_or_default().to_string_lossy().into_owned()
}
