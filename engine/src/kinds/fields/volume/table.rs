//! The transfer function, integrated beforehand over every step from one value to another, so
//! that a thin peak between two samples is not missed.

use glam::{DVec4, Vec4};
use versine_gpu::{Filter, Gpu, Texture, TextureFormat, TextureSize};

use super::Volume;
use crate::scene::paint::Scale;
use crate::{Colormap, Result, TransferPoint};

pub(super) const SIDE: usize = 256;
/// The samples of the function from one entry to the next.
const PARTS: usize = 8;

/// The transfer function if there is fog, the isovalues, and the colour scale.
type TableKey = (Option<Vec<TransferPoint>>, Vec<f64>, [f64; 2], Colormap);

/// A table on the device.
pub(crate) struct Classification {
    key: TableKey,
    pub(super) table: Table,
    pub(super) texture: Texture,
    /// The share at its start, and its entries per share.
    pub(super) range: [f64; 2],
}

impl Classification {
    pub fn new(gpu: &Gpu, volume: &Volume, scale: &Scale) -> Result<Self> {
        puffin::profile_function!();
        let (table, size) = (Table::new(volume, scale), TextureSize::D2([SIDE as u32; 2]));
        let kind = (TextureFormat::Rgba32Float, Filter::Nearest);
        Ok(Self {
            key: key(volume, scale),
            texture: super::draw::texture(
                gpu,
                "transfer function",
                size,
                kind,
                bytemuck::cast_slice(&table.texels()),
            )?,
            range: [table.range[0], table.entries_per_share()],
            table,
        })
    }

    /// Whether it holds for other settings of the same scalars.
    pub fn fits(&self, volume: &Volume, scale: &Scale) -> bool {
        self.key == key(volume, scale)
    }
}

fn key(volume: &Volume, scale: &Scale) -> TableKey {
    let transfer = volume.has_fog.then(|| volume.transfer.clone());
    (
        transfer,
        volume.isovalues.clone(),
        scale.range,
        scale.colormap,
    )
}

pub(super) struct Table {
    /// The shares of the scalars' range at the first and the last entry.
    pub range: [f64; 2],
    /// The colour times the opacity, and the opacity: at each entry, and summed up to it.
    entries: Vec<DVec4>,
    sums: Vec<DVec4>,
}

impl Table {
    pub fn new(volume: &Volume, scale: &Scale) -> Self {
        let points = &volume.transfer;
        let [least, most] = volume.scalars.extremes.unwrap_or(scale.range);
        // Beyond these, either nothing changes or there are no values.
        let lo = points
            .first()
            .map_or(least, |first| first.value)
            .min(scale.range[0])
            .max(least);
        let hi = points
            .last()
            .map_or(most, |last| last.value)
            .max(scale.range[1])
            .min(most);
        let span = (hi - lo).max(1e-6 * (volume.scalars.range[1] - volume.scalars.range[0]));
        let at = |entry: f64| {
            let value = lo.min(most) + span * entry / (SIDE - 1) as f64;
            let color = TransferPoint::color_at(points, value, scale.color(value));
            Vec4::from(color.to_floats()).as_dvec4().with_w(1.0)
                * TransferPoint::opacity_at(points, value)
        };
        let mut sums = vec![DVec4::ZERO];
        for entry in 0..SIDE - 1 {
            let parts =
                (0..PARTS).map(|part| at(entry as f64 + (part as f64 + 0.5) / PARTS as f64));
            sums.push(sums[entry] + parts.sum::<DVec4>() / PARTS as f64);
        }
        Self {
            range: [0.0, span].map(|step| volume.scalars.share(lo.min(most) + step)),
            entries: (0..SIDE).map(|entry| at(entry as f64)).collect(),
            sums,
        }
    }

    pub fn entries_per_share(&self) -> f64 {
        (SIDE - 1) as f64 / (self.range[1] - self.range[0])
    }

    fn mean(&self, from: usize, to: usize) -> DVec4 {
        if from == to {
            self.entries[from]
        } else {
            (self.sums[to] - self.sums[from]) / (to as f64 - from as f64)
        }
    }

    /// Whether anything between two shares has opacity.
    pub fn shows(&self, shares: [f32; 2]) -> bool {
        let entry = |share: f32| {
            (((f64::from(share) - self.range[0]) * self.entries_per_share() + 0.5) as usize)
                .min(SIDE - 1)
        };
        let [from, to] = shares.map(entry);
        self.mean(from, to).w > 0.0
    }

    pub fn texels(&self) -> Vec<[f32; 4]> {
        let texel = |k: usize| {
            let mean = self.mean(k % SIDE, k / SIDE).max(DVec4::ZERO);
            (mean / mean.w.max(1e-30))
                .min(DVec4::ONE)
                .with_w(mean.w)
                .as_vec4()
                .into()
        };
        (0..SIDE * SIDE).map(texel).collect()
    }
}
