//! The interpolant on two to four axes of degree 1, where a row is so little work that memory sets the pace.
//!
//! It blends the corners axis by axis, with both weights from a fused operation. So a value's error
//! stays relative to the sum of `|basis| |value|`, as on any other grid.

use crate::fast::layout::Layout;
use crate::fast::locate::{OffGrid, Uniform, fetch_ahead};
use crate::fast::scan::place;
use crate::fast::simd::{LANES, Line, Register, WideKernel};
use crate::points::Batch;

/// Rows are located this many registers before their corners are read, which hides the wait for the addresses.
const LAG: usize = 2;

/// How far ahead the columns and the values are fetched. With two columns the processor does better unaided.
const PREFETCH_LINES: usize = 10;

/// The addresses of the rows that wait. Aligning them also aligns any registers that spill.
#[derive(Default)]
#[repr(align(64))]
struct Addresses([Line; LAG]);

/// The values of a whole number of lines of rows.
pub(super) struct Multilinear<'a, const AXES: usize> {
    pub(super) layout: &'a Layout,
    /// For each node, the four corners over the last two axes.
    pub(super) squares: &'a [f64],
    pub(super) outer_offsets: &'a [usize],
    pub(super) batch: Batch<'a>,
    pub(super) values: &'a mut [Line],
}

impl<const AXES: usize> WideKernel for Multilinear<'_, AXES> {
    type Output = Result<(), OffGrid>;

    #[inline(always)]
    fn run<R: Register>(self, zero: R) -> Self::Output {
        let (values, parts) = (self.values, 2 / R::VECTORS);
        let mut rows =
            Uniform::<R, AXES, 1>::new(zero, self.layout, self.batch, true).spaced(LANES);
        for column in &mut rows.columns {
            *column = &column[..values.len()];
        }
        let corners = Corners::<AXES>::new(self.squares, self.outer_offsets);
        // The first nodes wait in registers, since stores would queue behind those of the values.
        let (Addresses(addresses), mut starts) = (&mut Addresses::default(), [[zero; AXES]; LAG]);
        for step in 0..values.len() * parts + LAG {
            let addresses = &mut addresses[step % LAG];
            if let Some(step) = step.checked_sub(LAG) {
                let (line, part, mut weights) = (step / parts, step % parts, [[zero; 2]; AXES]);
                for (axis, weights) in weights.iter_mut().enumerate() {
                    let x = zero.fill(&rows.columns[axis][line][part..]);
                    let (cells, start) = (rows.scales[axis].cells, starts[0][axis]);
                    *weights =
                        [x.neg_mul_add(cells, start + x.splat(1.0)), x.mul_sub(cells, start)];
                }
                corners.blend(addresses, weights)?.store(&mut values[line][part..]);
            }
            for waiting in 1..LAG {
                starts[waiting - 1] = starts[waiting];
            }
            if let Some(line) = values.get(step / parts) {
                if AXES > 2 {
                    fetch_ahead(zero.vector(0), line, PREFETCH_LINES, false);
                    for column in rows.columns {
                        fetch_ahead(zero.vector(0), &column[step / parts], PREFETCH_LINES, false);
                    }
                }
                let (address, located) = rows.locate(step / parts, step % parts);
                address.store(addresses);
                for (start, [.., found]) in starts[LAG - 1].iter_mut().zip(located) {
                    *start = found;
                }
            }
        }
        if rows.valid.all() { Ok(()) } else { Err(OffGrid) }
    }
}

/// Views of the table of squares, one for each corner over the axes before the last two.
struct Corners<'a, const AXES: usize> {
    /// They have the same length, so that one bounds check serves them all.
    tables: [&'a [f64]; 4],
    last_address: usize,
}

impl<'a, const AXES: usize> Corners<'a, AXES> {
    const SQUARES: usize = 1 << (AXES - 2);

    #[inline(always)]
    fn new(squares: &'a [f64], offsets: &[usize]) -> Self {
        // A table has at most 2^27 numbers. The cast tells the compiler that sums cannot overflow.
        let last_address =
            (squares.len() - LANES * (offsets[Self::SQUARES - 1] + 1)) as u32 as usize;
        let mut tables = [squares; 4];
        for (table, &offset) in tables.iter_mut().zip(&offsets[..Self::SQUARES]) {
            *table = &squares[LANES * offset..][..last_address + LANES];
        }
        Self { tables, last_address }
    }

    #[inline(always)]
    fn square(&self, table: usize, address: f64) -> Result<&[f64; LANES], OffGrid> {
        if place(address) > self.last_address {
            return Err(OffGrid);
        }
        Ok(&self.tables[table][place(address)..place(address) + LANES].as_chunks().0[0])
    }

    /// The values of a register of rows, from the weights of each axis's lower and upper node.
    #[inline(always)]
    fn blend<R: Register>(&self, addresses: &Line, weights: [[R; 2]; AXES]) -> Result<R, OffGrid> {
        let any = weights[0][0];
        let mut blends = [any; 4];
        for (table, blended) in blends[..Self::SQUARES].iter_mut().enumerate() {
            let mut by_row = [any; LANES];
            for (lane, row) in by_row.iter_mut().enumerate() {
                let first = self.square(table, addresses[0][lane])?;
                *row = any.join(first, self.square(table, addresses[R::VECTORS - 1][lane])?);
            }
            *blended = over_square(R::transpose(by_row), weights[AXES - 2], weights[AXES - 1]);
        }
        Ok(match AXES {
            2 => blends[0],
            3 => along_edge(blends[0], blends[1], weights[0]),
            _ => over_square(blends, weights[0], weights[1]),
        })
    }
}

#[inline(always)]
fn along_edge<R: Register>(lower: R, upper: R, weights: [R; 2]) -> R {
    upper.mul_add(weights[1], lower * weights[0])
}

#[inline(always)]
fn over_square<R: Register>([a, b, c, d]: [R; 4], outer: [R; 2], inner: [R; 2]) -> R {
    along_edge(along_edge(a, b, inner), along_edge(c, d, inner), outer)
}
