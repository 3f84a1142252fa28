//! Core storage.

use std::fmt;
use std::str::FromStr;

use crate::cell::Cell;
use crate::{Address, Word, text};

/// How much core is fitted. Addresses and index registers are as wide as it needs, and wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum CoreSize {
    /// 4,096 words.
    K4 = 4096,
    /// 8,192 words.
    K8 = 8192,
    /// 32,768 words.
    #[default]
    K32 = 32768,
}

impl CoreSize {
    /// Every size, the smallest first.
    pub const ALL: [Self; 3] = [Self::K4, Self::K8, Self::K32];

    /// The number of words.
    pub const fn words(self) -> usize {
        self as usize
    }

    /// The bits that an address or index register has.
    pub(crate) const fn mask(self) -> u16 {
        self.words() as u16 - 1
    }
}

/// `4K`, `8K` or `32K`.
impl fmt::Display for CoreSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}K", self.words() / 1024)
    }
}

/// Text that names no size of core.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0} is not a size of core: choose 4K, 8K or 32K")]
pub struct CoreSizeError(String);

/// Reads `8K`, `8k`, `8` or `8192`.
impl FromStr for CoreSize {
    type Err = CoreSizeError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let number = name.strip_suffix(['k', 'K']).unwrap_or(name).parse();
        let named =
            |size: &Self| number == Ok(size.words() / 1024) || name.parse() == Ok(size.words());
        Self::ALL.into_iter().find(named).ok_or_else(|| CoreSizeError(text::quoted(name)))
    }
}

const CELLS: usize = CoreSize::K32.words();

/// A word in each cell. Those beyond the core that is fitted stay zero.
pub(crate) type Cells = [Cell; CELLS];

/// The words of core.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Core {
    size: CoreSize,
    cells: Box<Cells>,
}

impl Core {
    pub(crate) fn new(size: CoreSize) -> Self {
        let cells = vec![Cell::default(); CELLS].try_into().ok().expect("the lengths are equal");
        Self { size, cells }
    }

    pub(crate) fn cells(&mut self) -> &mut Cells {
        &mut self.cells
    }

    pub(crate) fn size(&self) -> CoreSize {
        self.size
    }

    /// The address less any bits that this much core does not have.
    pub(crate) fn wrap(&self, address: Address) -> Address {
        Address::new(address.get() & self.size.mask())
    }

    pub(crate) fn read(&self, address: Address) -> Word {
        self.cells[usize::from(self.wrap(address).get())].word()
    }

    pub(crate) fn write(&mut self, address: Address, word: Word) {
        let index = usize::from(self.wrap(address).get());
        self.cells[index] = Cell::of_word(word);
    }
}

impl fmt::Debug for Core {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of core", self.size)
    }
}
