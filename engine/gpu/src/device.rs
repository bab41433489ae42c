//! The logical device, which every other object keeps alive.

use std::{
    ffi::CString,
    mem::ManuallyDrop,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use ash::{ext, khr, vk};
use gpu_allocator::vulkan::Allocator;

use crate::{
    Error, Faults, Feature, Limits, Result, adapter::Adapter, error::Trying, instance::Instance,
    memory,
};

pub(crate) struct Device {
    pub raw: ash::Device,
    pub adapter: Adapter,
    pub queue: Mutex<vk::Queue>,
    pub allocator: ManuallyDrop<Mutex<Allocator>>,
    pub rendering: khr::dynamic_rendering::Device,
    /// Callable only with [`Feature::TransformFeedback`].
    pub transform_feedback: ext::transform_feedback::DeviceFn,
    /// Callable only with [`Feature::MeshShader`].
    pub mesh: ext::mesh_shader::Device,
    /// Callable only with [`Feature::ExecutableProperties`].
    pub executables: khr::pipeline_executable_properties::Device,
    pub debug: Option<ext::debug_utils::Device>,
    pub instance: ManuallyDrop<Instance>,
    pub faults: Faults,
    lost: AtomicBool,
    abandoned: AtomicBool,
}

impl Device {
    pub fn new(instance: Instance, adapter: Adapter, faults: Faults) -> Result<Self> {
        let raw = open(&instance, &adapter)?;
        let allocator = memory::new_allocator(&instance, &adapter, &raw).inspect_err(|_| {
            // SAFETY: nothing has been made from the device.
            unsafe { raw.destroy_device(None) }
        })?;
        // SAFETY: `open` asked for one queue of this family.
        let queue = unsafe { raw.get_device_queue(adapter.queue_family, 0) };
        let device = Self {
            queue: Mutex::new(queue),
            allocator: ManuallyDrop::new(Mutex::new(allocator)),
            rendering: khr::dynamic_rendering::Device::new(&instance.raw, &raw),
            transform_feedback: ext::transform_feedback::Device::new(&instance.raw, &raw)
                .fp()
                .clone(),
            mesh: ext::mesh_shader::Device::new(&instance.raw, &raw),
            executables: khr::pipeline_executable_properties::Device::new(&instance.raw, &raw),
            debug: (instance.has_debug_utils)
                .then(|| ext::debug_utils::Device::new(&instance.raw, &raw)),
            instance: ManuallyDrop::new(instance),
            faults,
            lost: AtomicBool::new(false),
            abandoned: AtomicBool::new(false),
            adapter,
            raw,
        };
        device.name(queue, "queue");
        Ok(device)
    }

    pub fn limits(&self) -> &Limits {
        &self.adapter.info.limits
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.adapter.info.has(feature)
    }

    pub fn require(&self, feature: Feature, user: &str) -> Result<()> {
        if self.has(feature) {
            return Ok(());
        }
        let user = user.into();
        Err(Error::MissingFeature { feature, user })
    }

    /// Checks that targets and pipelines can have this many samples.
    pub fn sample_count(&self, samples: u32) -> Result<vk::SampleCountFlags> {
        let counts = &self.limits().sample_counts;
        if counts.contains(&samples) {
            return Ok(vk::SampleCountFlags::from_raw(samples));
        }
        Err(Error::Unsupported(format!(
            "this device cannot take {samples} samples a pixel, only one of {counts:?}"
        )))
    }

    /// Names a new object of this device for debuggers and validation messages.
    pub fn name(&self, handle: impl vk::Handle, name: &str) {
        if let Some(debug) = &self.debug {
            let name = c_string(name);
            let info = vk::DebugUtilsObjectNameInfoEXT::default()
                .object_handle(handle)
                .object_name(&name);
            // SAFETY: the object is new, so no other thread uses it. A failure only loses the name.
            let _ = unsafe { debug.set_debug_utils_object_name(&info) };
        }
    }

    /// From here on nothing is submitted, and every wait fails once it is over.
    pub fn lose(&self) {
        self.lost.store(true, Ordering::SeqCst);
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Ordering::SeqCst)
    }

    /// Gives up on work that may still be running. From here on nothing is submitted and nothing
    /// is destroyed, because leaking is the only safe thing to do with objects in use.
    pub fn abandon(&self) {
        self.abandoned.store(true, Ordering::SeqCst);
    }

    pub fn is_abandoned(&self) -> bool {
        self.abandoned.load(Ordering::SeqCst)
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        if self.is_abandoned() {
            return;
        }
        // SAFETY: every child holds the device and every submission has been waited for, so
        // nothing is left. The fields are dropped once, child before parent.
        unsafe {
            ManuallyDrop::drop(&mut self.allocator);
            self.raw.destroy_device(None);
            ManuallyDrop::drop(&mut self.instance);
        }
    }
}

fn open(instance: &Instance, adapter: &Adapter) -> Result<ash::Device> {
    let has = |feature| adapter.info.has(feature);
    let supported = &adapter.features;
    let features = vk::PhysicalDeviceFeatures {
        // Keeps a wrong index, in a shader or an index buffer, inside its buffer.
        robust_buffer_access: supported.robust_buffer_access,
        full_draw_index_uint32: supported.full_draw_index_uint32,
        ..Default::default()
    }
    .tessellation_shader(has(Feature::Tessellation))
    .geometry_shader(has(Feature::Geometry))
    .pipeline_statistics_query(has(Feature::Statistics))
    .fill_mode_non_solid(has(Feature::LineMode) || has(Feature::PointMode))
    .large_points(has(Feature::PointMode))
    .shader_tessellation_and_geometry_point_size(has(Feature::PointMode))
    .fragment_stores_and_atomics(has(Feature::FragmentStores))
    .vertex_pipeline_stores_and_atomics(has(Feature::VertexStores));

    let queues = [vk::DeviceQueueCreateInfo::default()
        .queue_family_index(adapter.queue_family)
        .queue_priorities(&[1.0])];
    let mut rendering =
        vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true);
    let mut capture =
        vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default().transform_feedback(true);
    let mut mesh = vk::PhysicalDeviceMeshShaderFeaturesEXT::default()
        .task_shader(true)
        .mesh_shader(true)
        .mesh_shader_queries(adapter.counts_meshes);
    let mut executables = vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default()
        .pipeline_executable_info(true);
    let mut portability = vk::PhysicalDevicePortabilitySubsetFeaturesKHR::default();
    let mut extensions = vec![khr::dynamic_rendering::NAME.as_ptr()];
    let mut info = vk::DeviceCreateInfo::default()
        .queue_create_infos(&queues)
        .enabled_features(&features)
        .push_next(&mut rendering);
    if instance.display.is_some() {
        extensions.push(khr::swapchain::NAME.as_ptr());
    }
    if has(Feature::TransformFeedback) {
        extensions.push(ext::transform_feedback::NAME.as_ptr());
        info = info.push_next(&mut capture);
    }
    if has(Feature::MeshShader) {
        extensions.push(ext::mesh_shader::NAME.as_ptr());
        info = info.push_next(&mut mesh);
    }
    if has(Feature::ExecutableProperties) {
        extensions.push(khr::pipeline_executable_properties::NAME.as_ptr());
        info = info.push_next(&mut executables);
    }
    if adapter.is_portability_subset {
        let mut chain = vk::PhysicalDeviceFeatures2::default().push_next(&mut portability);
        // SAFETY: the device has the extension that defines the chained structure.
        unsafe { (instance.raw).get_physical_device_features2(adapter.raw, &mut chain) };
        extensions.push(khr::portability_subset::NAME.as_ptr());
        info = info.push_next(&mut portability);
    }
    let info = info.enabled_extension_names(&extensions);
    // SAFETY: only what the adapter reported is enabled; each extension implies its main feature.
    unsafe { instance.raw.create_device(adapter.raw, &info, None) }.trying("open the device")
}

/// Locks past poisoning: no lock here guards an invariant that a panic could break.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}
