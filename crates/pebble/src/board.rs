//! The moves of the (k,l) pebble game (Lee and Streinu), on which every other algorithm here is built.

use crate::{Count, EdgeId};

/// A vertex's record holds these fields and then the heads of its `k` possible out-edges, so a visit is one cache line.
const SEEN: usize = 0;
const PARENT: usize = 1;
const DEGREE: usize = 2;
const HEADS: usize = 3;

/// A directed graph in which each vertex has `k` pebbles, and each pebble is free or covers an out-edge.
#[derive(Clone, Debug)]
pub(crate) struct Board {
    k: usize,
    l: usize,
    records: Vec<u32>,
    /// The edge under each pebble. A board that condenses its blocks keeps none.
    labels: Option<Vec<EdgeId>>,
    search: u32,
    /// The vertices of the last search. After a failure, they are the smallest tight set that holds its start.
    pub reached: Vec<u32>,
}

/// What a search knows of a vertex beforehand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Known {
    Nothing,
    /// It leads to no pebble that may be taken.
    Barren,
    /// It leads to one.
    Fertile,
}

impl Board {
    pub fn unlabelled(vertices: usize, count: Count) -> Self {
        let (k, l) = (count.k(), count.l());
        Self { k, l, records: vec![0; vertices * (HEADS + k)], labels: None, search: 0, reached: Vec::new() }
    }

    pub fn labelled(vertices: usize, count: Count) -> Self {
        Self { labels: Some(vec![EdgeId(0); vertices * count.k()]), ..Self::unlabelled(vertices, count) }
    }

    pub fn grow(&mut self, vertices: usize) {
        self.records.resize(vertices * (HEADS + self.k), 0);
        self.labels.iter_mut().for_each(|labels| labels.resize(vertices * self.k, EdgeId(0)));
    }

    pub fn k(&self) -> usize {
        self.k
    }

    pub fn l(&self) -> usize {
        self.l
    }

    #[inline]
    fn at(&self, vertex: u32) -> usize {
        vertex as usize * (HEADS + self.k)
    }

    #[inline]
    pub fn free(&self, vertex: u32) -> usize {
        self.k - self.records[self.at(vertex) + DEGREE] as usize
    }

    #[inline]
    pub fn heads(&self, vertex: u32) -> &[u32] {
        &self.records[self.at(vertex) + HEADS..][..self.k - self.free(vertex)]
    }

    pub fn out_edges(&self, vertex: u32) -> &[EdgeId] {
        self.labels.as_ref().map_or(&[], |labels| &labels[vertex as usize * self.k..][..self.k - self.free(vertex)])
    }

    /// The edges among the reached vertices. After a failure, they and the edge tried make its circuit.
    pub fn reached_edges(&self) -> impl Iterator<Item = EdgeId> {
        self.reached.iter().flat_map(|&vertex| self.out_edges(vertex)).copied()
    }

    #[inline]
    fn attach(&mut self, tail: u32, head: u32, edge: EdgeId) {
        let at = self.at(tail);
        let slot = self.records[at + DEGREE] as usize;
        self.records[at + HEADS + slot] = head;
        self.records[at + DEGREE] += 1;
        if let Some(labels) = &mut self.labels {
            labels[tail as usize * self.k + slot] = edge;
        }
    }

    #[inline]
    fn detach(&mut self, tail: u32, slot: usize) -> EdgeId {
        let at = self.at(tail);
        self.records[at + DEGREE] -= 1;
        let last = self.records[at + DEGREE] as usize;
        self.records[at + HEADS + slot] = self.records[at + HEADS + last];
        self.labels.as_mut().map_or(EdgeId(0), |labels| {
            let labels = &mut labels[tail as usize * self.k..];
            labels.swap(slot, last);
            labels[last]
        })
    }

    /// Breadth-first search from `starts` for another vertex that is fertile or has a free pebble.
    #[inline]
    pub fn find(&mut self, starts: [u32; 2], known: impl Fn(u32) -> Known) -> Option<u32> {
        if self.search == u32::MAX {
            self.records.iter_mut().step_by(HEADS + self.k).for_each(|seen| *seen = 0);
            self.search = 0;
        }
        self.search += 1;
        self.reached.clear();
        for start in starts {
            self.visit(start, start);
        }
        let mut next = 0;
        while let Some(&tail) = self.reached.get(next) {
            next += 1;
            let at = self.at(tail);
            for slot in 0..self.records[at + DEGREE] as usize {
                let head = self.records[at + HEADS + slot];
                let knowledge = known(head);
                if knowledge != Known::Barren
                    && self.visit(head, tail)
                    && (self.free(head) > 0 || knowledge == Known::Fertile)
                {
                    return Some(head);
                }
            }
        }
        None
    }

    #[inline]
    fn visit(&mut self, vertex: u32, parent: u32) -> bool {
        let at = self.at(vertex);
        let fresh = self.records[at + SEEN] != self.search;
        if fresh {
            self.records[at + SEEN] = self.search;
            self.records[at + PARENT] = parent;
            self.reached.push(vertex);
        }
        fresh
    }

    /// The vertex from which the last search came to this one.
    #[inline]
    pub fn parent(&self, vertex: u32) -> Option<u32> {
        Some(self.records[self.at(vertex) + PARENT]).filter(|&parent| parent != vertex)
    }

    /// Brings the free pebble that the last search found to its start, by reversing the path.
    #[inline]
    pub fn fetch(&mut self, mut vertex: u32) {
        while let Some(parent) = self.parent(vertex) {
            let slot = self.heads(parent).iter().position(|&head| head == vertex).unwrap_or(0);
            let edge = self.detach(parent, slot);
            self.attach(vertex, parent, edge);
            vertex = parent;
        }
    }

    /// Collects `wanted` pebbles on `u` and `v`, or as many as there are.
    #[inline]
    pub fn collect(&mut self, u: u32, v: u32, wanted: usize) -> bool {
        while self.free(u) + if u == v { 0 } else { self.free(v) } < wanted {
            let Some(found) = self.find([v, u], |_| Known::Nothing) else { return false };
            self.fetch(found);
        }
        true
    }

    /// Whether an edge `uv` is independent, in which case its pebbles are now in place.
    #[inline]
    pub fn admits(&mut self, u: u32, v: u32) -> bool {
        if u == v && self.l >= self.k {
            self.reached.clear();
            return false;
        }
        self.collect(u, v, self.l + 1)
    }

    /// Inserts an edge if it is independent. It takes a pebble from `u` if it can.
    #[inline]
    pub fn insert(&mut self, u: u32, v: u32, edge: EdgeId) -> bool {
        let admitted = self.admits(u, v);
        if admitted {
            let (tail, head) = if self.free(u) > 0 { (u, v) } else { (v, u) };
            self.attach(tail, head, edge);
        } else if self.labels.is_none() {
            let block = std::mem::take(&mut self.reached);
            self.condense(&block, v, u);
            self.reached = block;
        }
        admitted
    }

    /// Removes an edge from a labelled board.
    pub fn remove(&mut self, u: u32, v: u32, edge: EdgeId) {
        for tail in [u, v] {
            if let Some(slot) = self.out_edges(tail).iter().position(|&other| other == edge) {
                self.detach(tail, slot);
            }
        }
    }

    /// Replaces the edges of a tight set, whose free pebbles are all on `u` and `v`, by edges straight to those two.
    ///
    /// The new edges are tight on the same set, so they span the same closure, and a search crosses it in one step.
    /// Beyond `l = 3k/2` no such edges are sparse, and the set is left as it is.
    pub fn condense(&mut self, block: &[u32], u: u32, v: u32) {
        if 2 * self.l > 3 * self.k {
            return;
        }
        let to_u = if self.l <= self.k { self.k } else { self.k.div_ceil(2) };
        for &vertex in block {
            let (at, degree) = (self.at(vertex) + HEADS, self.k - self.free(vertex));
            for (slot, head) in self.records[at..at + degree].iter_mut().enumerate() {
                *head = if vertex == u || (vertex != v && slot >= to_u) { v } else { u };
            }
        }
    }
}
