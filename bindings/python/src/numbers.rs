//! Costs and weights on their way in: Python's numbers, read one at a time, or an array that is borrowed.

use crate::refusal::Outcome;
use crate::words::reserved;
use fairchore::{BigInt, BigRational};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

/// Every whole number up to this is a double.
const WHOLE_DOUBLES: u64 = 1 << 53;
const CELLS_PER_SIGNAL_CHECK: usize = 1 << 14;

/// Numbers in a form that the library takes. `None` is infinity.
#[derive(Clone, Copy)]
pub enum Numbers<'a> {
    Words(&'a [u64]),
    Doubles(&'a [f64]),
    Exact(&'a [Option<BigRational>]),
}

/// Lends `take` the numbers of `Cells`, or of a flat array of `float64` or `uint64`, while the GIL is released.
pub fn lend(
    source: &Bound<PyAny>,
    take: impl FnOnce(Numbers) -> fairchore::Result<()> + Send,
) -> Outcome<()> {
    let detached = |numbers: Numbers| Ok(source.py().detach(|| take(numbers))?);
    // Cells come first, for asking whether something is an array would import NumPy.
    if let Ok(cells) = source.cast::<Cells>() {
        return detached(match &cells.get().0 {
            Store::Doubles(doubles) => Numbers::Doubles(doubles),
            Store::Exact(rationals) => Numbers::Exact(rationals),
        });
    }
    if let Ok(array) = source.extract::<PyReadonlyArray1<f64>>() {
        return detached(Numbers::Doubles(array.as_slice().map_err(PyErr::from)?));
    }
    let array = source.extract::<PyReadonlyArray1<u64>>()?;
    detached(Numbers::Words(array.as_slice().map_err(PyErr::from)?))
}

/// Python's numbers, read exactly.
#[pyclass(frozen, module = "fairchore._native")]
pub struct Cells(Store);

/// Doubles, until a number comes that is not one.
enum Store {
    Doubles(Vec<f64>),
    Exact(Vec<Option<BigRational>>),
}

#[pymethods]
impl Cells {
    /// `convert(index, cell)` gets each cell that is not plainly a double of 0 or more. It raises, or returns such a
    /// double, or a numerator and a denominator.
    #[new]
    fn new(cells: &Bound<PyAny>, count: usize, convert: &Bound<PyAny>) -> Outcome<Self> {
        let mut store = Store::Doubles(reserved(count)?);
        for (index, cell) in cells.try_iter()?.take(count).enumerate() {
            if index % CELLS_PER_SIGNAL_CHECK == 0 {
                cells.py().check_signals()?;
            }
            let cell = cell?;
            if let Some(double) = plain_double(&cell) {
                store.push_double(double);
                continue;
            }
            let number = convert.call1((index, cell))?;
            match plain_double(&number) {
                Some(double) => store.push_double(double),
                None => store.push_ratio(number.extract()?, count)?,
            }
        }
        Ok(Self(store))
    }
}

fn plain_double(cell: &Bound<PyAny>) -> Option<f64> {
    if let Ok(float) = cell.cast::<PyFloat>() {
        return Some(float.value()).filter(|&double| double >= 0.0);
    }
    // A `bool` is an `int` too, but not exactly.
    let whole: u64 = cell.cast_exact::<PyInt>().ok()?.extract().ok()?;
    (whole <= WHOLE_DOUBLES).then_some(whole as f64)
}

impl Store {
    fn push_double(&mut self, double: f64) {
        match self {
            Self::Doubles(doubles) => doubles.push(double),
            Self::Exact(rationals) => rationals.push(rational(double)),
        }
    }

    fn push_ratio(&mut self, (above, below): (BigInt, BigInt), capacity: usize) -> fairchore::Result<()> {
        let ratio = Some(BigRational::new_raw(above, below));
        match self {
            Self::Exact(rationals) => rationals.push(ratio),
            Self::Doubles(doubles) => {
                let mut rationals = reserved(capacity)?;
                rationals.extend(doubles.iter().copied().map(rational).chain([ratio]));
                *self = Self::Exact(rationals);
            }
        }
        Ok(())
    }
}

/// Whole numbers are spared the greatest common divisor that `from_float` takes.
pub fn rational(double: f64) -> Option<BigRational> {
    match double.fract() == 0.0 && double <= WHOLE_DOUBLES as f64 {
        true => Some(BigRational::from_integer((double as u64).into())),
        false => BigRational::from_float(double),
    }
}
