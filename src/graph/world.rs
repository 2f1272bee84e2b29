//! Local and world transforms. A write marks one node, a read recomputes from the highest marked
//! ancestor, and `clean` brings the rest up to date.

use glam::{Affine2, Mat2, Vec2};

use super::Transform;
use super::tree::{Graph, NodeId, TOP, split};

impl<T> Graph<T> {
    #[inline]
    pub fn local(&self, id: NodeId) -> Option<Transform> {
        self.slot(id).map(|slot| self.read(slot))
    }

    #[inline]
    pub fn set_local(&mut self, id: NodeId, local: Transform) {
        if let Some(slot) = self.slot(id) {
            self.write(slot, local);
        }
    }

    /// The local position, without marking the node.
    #[inline]
    pub fn position(&self, id: NodeId) -> Option<Vec2> {
        self.slot(id).map(|slot| self.spots[slot as usize].position)
    }

    /// Changes the local position.
    #[inline]
    pub fn shift(&mut self, id: NodeId, change: impl FnOnce(Vec2) -> Vec2) {
        let (slot, version) = split(id);
        if let Some(spot) = self.spots.get_mut(slot as usize)
            && spot.version == version
        {
            spot.position = change(spot.position);
            if !spot.dirty {
                spot.dirty = true;
                self.moved.push(slot);
            }
        }
    }

    /// From the node's space to the world's. It is the same to the bit before and after `clean`.
    #[inline]
    pub fn world(&mut self, id: NodeId) -> Option<Affine2> {
        self.slot(id).map(|slot| self.world_at(slot))
    }

    /// The world position, with rotations summed and scales multiplied. That describes the node
    /// exactly unless it is turned under an unevenly scaled ancestor.
    pub fn world_transform(&mut self, id: NodeId) -> Option<Transform> {
        self.slot(id).map(|slot| self.world_transform_at(slot))
    }

    /// Moves the node to a point in the world, or as near as an ancestor of zero scale allows.
    pub fn set_world_position(&mut self, id: NodeId, position: Vec2) {
        if let Some(slot) = self.slot(id) {
            let parent = self.world_at(self.links[slot as usize].parent);
            let spot = &mut self.spots[slot as usize];
            spot.position = point_under(parent, position, spot.position);
            self.mark(slot);
        }
    }

    /// Recomputes the world transforms of what moved, after which reading one is a look-up.
    pub fn clean(&mut self) {
        if self.moved.is_empty() {
            return;
        }
        // Runs are quicker than links, but laying them out only pays once the structure has
        // stood still for as much work as that takes.
        if self.order.walked_at != self.version {
            (self.order.walked, self.order.walked_at) = (0, self.version);
        }
        if self.order.version != self.version && self.order.walked >= self.len() {
            self.flatten();
        }
        let is_flat = self.order.version == self.version;
        if is_flat && self.moved.len() > self.len() / 4 {
            self.clean_run(0, self.len() as u32);
        }
        for index in 0..self.moved.len() {
            let slot = self.moved[index];
            let spot = &mut self.spots[slot as usize];
            spot.dirty &= spot.version != 0;
            if !spot.dirty {
                continue;
            }
            let top = self.highest_dirty(slot).unwrap_or(slot);
            if is_flat {
                let (start, end) = self.order.runs[top as usize];
                self.clean_run(start, end);
            } else {
                self.clean_subtree(top);
            }
        }
        self.moved.clear();
    }

    #[inline]
    fn clean_run(&mut self, start: u32, end: u32) {
        let count = self.spots.len();
        // Equal lengths let the compiler keep one bounds check for all three.
        let spots = &mut self.spots[..count];
        let (bases, worlds) = (&self.bases[..count], &mut self.worlds[..count]);
        for &(slot, parent) in &self.order.flat[start as usize..end as usize] {
            let slot = slot as usize;
            let local = Affine2::from_mat2_translation(bases[slot], spots[slot].position);
            worlds[slot] = worlds[parent as usize] * local;
            spots[slot].dirty = false;
        }
    }

    fn clean_subtree(&mut self, root: u32) {
        let mut slot = root;
        while slot != TOP {
            let parent = self.worlds[self.links[slot as usize].parent as usize];
            self.worlds[slot as usize] = parent * self.local_affine(slot);
            self.spots[slot as usize].dirty = false;
            self.order.walked += 1;
            slot = self.step(root, slot, true);
        }
    }

    #[inline]
    fn highest_dirty(&self, slot: u32) -> Option<u32> {
        self.lineage(slot)
            .filter(|&slot| self.spots[slot as usize].dirty)
            .last()
    }

    #[inline]
    fn world_at(&mut self, slot: u32) -> Affine2 {
        if self.moved.is_empty() {
            return self.worlds[slot as usize];
        }
        match self.highest_dirty(slot) {
            Some(top) => self.world_below(top, slot),
            None => self.worlds[slot as usize],
        }
    }

    /// Multiplies downwards from `top`, as `clean` does, so that both round alike.
    fn world_below(&mut self, top: u32, mut slot: u32) -> Affine2 {
        while slot != top {
            self.path.push(slot);
            slot = self.links[slot as usize].parent;
        }
        let above = self.worlds[self.links[top as usize].parent as usize];
        let mut world = above * self.local_affine(top);
        while let Some(below) = self.path.pop() {
            world *= self.local_affine(below);
        }
        world
    }

    fn world_transform_at(&mut self, slot: u32) -> Transform {
        let mut world = Transform::at(self.world_at(slot).translation);
        for outer in self.lineage(slot).map(|slot| self.read(slot)) {
            world.rotation = outer.rotation + outer.handedness() * world.rotation;
            world.scale *= outer.scale;
        }
        world
    }

    /// The local transform that leaves `slot` where it is once it hangs under `parent`. What a
    /// parent of zero scale makes meaningless stays as it was.
    pub(super) fn local_under(&mut self, slot: u32, parent: u32) -> Transform {
        let old = self.read(slot);
        let (own, outer) = (
            self.world_transform_at(slot),
            self.world_transform_at(parent),
        );
        let parent = self.world_at(parent);
        let scale = own.scale / outer.scale;
        let or = |value: f32, old: f32| if value.is_finite() { value } else { old };
        let local = Transform {
            position: point_under(parent, own.position, old.position),
            rotation: (own.rotation - outer.rotation) * outer.handedness(),
            scale: Vec2::new(or(scale.x, old.scale.x), or(scale.y, old.scale.y)),
        };
        match invert(parent.matrix2) {
            Some(inverse) => local.fitted_to(inverse * self.world_at(slot).matrix2),
            None => local,
        }
    }

    #[inline]
    fn local_affine(&self, slot: u32) -> Affine2 {
        let slot = slot as usize;
        Affine2::from_mat2_translation(self.bases[slot], self.spots[slot].position)
    }

    #[inline]
    fn read(&self, slot: u32) -> Transform {
        let (rotation, scale) = self.poses[slot as usize];
        Transform {
            position: self.spots[slot as usize].position,
            rotation,
            scale,
        }
    }

    #[inline]
    pub(super) fn write(&mut self, slot: u32, local: Transform) {
        self.spots[slot as usize].position = local.position;
        self.poses[slot as usize] = (local.rotation, local.scale);
        self.bases[slot as usize] = local.basis();
        self.mark(slot);
    }

    #[inline]
    pub(super) fn mark(&mut self, slot: u32) {
        if !std::mem::replace(&mut self.spots[slot as usize].dirty, true) {
            self.moved.push(slot);
        }
    }
}

/// The inverse, unless the matrix flattens the plane, as far as rounding lets one tell.
fn invert(matrix: Mat2) -> Option<Mat2> {
    let area = matrix.determinant();
    let noise = 1e-6 * matrix.x_axis.length() * matrix.y_axis.length();
    (area.is_normal() && area.abs() > noise).then(|| matrix.inverse())
}

/// The point that `parent` takes nearest to `target`. If many tie, the one nearest to `old`.
fn point_under(parent: Affine2, target: Vec2, old: Vec2) -> Vec2 {
    let matrix = parent.matrix2;
    let point = match invert(matrix) {
        Some(inverse) => inverse * (target - parent.translation),
        None => {
            // This is the pseudo-inverse of a matrix of rank one.
            let norm = matrix.x_axis.length_squared() + matrix.y_axis.length_squared();
            old + matrix.transpose() * (target - parent.transform_point2(old)) / norm
        }
    };
    if point.is_finite() { point } else { old }
}
