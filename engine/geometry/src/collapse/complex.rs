//! The connectivity of triangles or tetrahedra while their edges collapse.

use smallvec::SmallVec;

type Star = SmallVec<[u32; 10]>;

/// Cells of `N` corners, and the cells around each vertex. Indices never change.
#[derive(Clone, Debug)]
pub(crate) struct Complex<const N: usize> {
    cells: Vec<[u32; N]>,
    is_alive: Vec<bool>,
    stars: Vec<Star>,
    alive: usize,
}

impl<const N: usize> Complex<N> {
    /// A cell that names a vertex twice is dead from the start.
    pub fn new(vertex_count: usize, cells: Vec<[u32; N]>) -> Self {
        let is_proper = |cell: &[u32; N]| (1..N).all(|k| !cell[..k].contains(&cell[k]));
        let is_alive: Vec<bool> = cells.iter().map(is_proper).collect();
        let (mut stars, mut alive) = (vec![Star::new(); vertex_count], 0);
        for (index, cell) in cells
            .iter()
            .enumerate()
            .filter(|&(index, _)| is_alive[index])
        {
            cell.iter()
                .for_each(|&corner| stars[corner as usize].push(index as u32));
            alive += 1;
        }
        Self {
            cells,
            is_alive,
            stars,
            alive,
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.stars.len()
    }

    /// Of the living cells.
    pub fn cell_count(&self) -> usize {
        self.alive
    }

    /// A dead cell keeps the corners that it had last.
    #[inline]
    pub fn cell(&self, index: u32) -> [u32; N] {
        self.cells[index as usize]
    }

    pub fn is_alive(&self, index: u32) -> bool {
        self.is_alive[index as usize]
    }

    /// The living cells, with their indices.
    pub fn cells(&self) -> impl Iterator<Item = (u32, [u32; N])> {
        (0..)
            .zip(self.cells.iter().copied())
            .filter(|&(index, _)| self.is_alive[index as usize])
    }

    /// The living cells around a vertex, in no order.
    #[inline]
    pub fn star(&self, vertex: u32) -> &[u32] {
        &self.stars[vertex as usize]
    }

    /// Appends each vertex that shares a cell with `vertex`, once. The time grows with the square
    /// of their number.
    pub fn neighbours(&self, vertex: u32, out: &mut Vec<u32>) {
        let start = out.len();
        for corner in self.star(vertex).iter().flat_map(|&cell| self.cell(cell)) {
            if corner != vertex && !out[start..].contains(&corner) {
                out.push(corner);
            }
        }
    }

    /// Merges `gone` into `kept`. The cells that have both die.
    pub fn collapse(&mut self, kept: u32, gone: u32) {
        let mut moved = std::mem::take(&mut self.stars[gone as usize]);
        moved.retain(|&mut index| {
            let cell = &mut self.cells[index as usize];
            if cell.iter().all(|&corner| corner != kept) {
                *cell = cell.map(|corner| if corner == gone { kept } else { corner });
                return true;
            }
            for &corner in cell.iter() {
                let star = &mut self.stars[corner as usize];
                if let Some(place) = star.iter().position(|&other| other == index) {
                    star.swap_remove(place);
                }
            }
            self.is_alive[index as usize] = false;
            self.alive -= 1;
            false
        });
        self.stars[kept as usize].extend_from_slice(&moved);
    }
}
