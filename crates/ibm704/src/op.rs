//! The instruction table, which serves the CPU, the assembler and the disassembler.

use crate::Word;

/// What an instruction does to the core word at its effective address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Nothing: the address is a target, a count or a unit, or is unused.
    None,
    /// It reads the word.
    Read,
    /// It replaces the word, or part of it.
    Write,
    /// It reads the word and writes it. `CPY` and `CAD` do whichever the selected unit needs.
    ReadWrite,
}

impl Access {
    /// Whether the instruction may read the word.
    pub const fn reads(self) -> bool {
        matches!(self, Self::Read | Self::ReadWrite)
    }

    /// Whether the instruction may write the word.
    pub const fn writes(self) -> bool {
        matches!(self, Self::Write | Self::ReadWrite)
    }
}

/// How an instruction uses its address, tag and decrement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The address, less the tagged index register, names a word of core.
    Operand,
    /// The address, less the tagged index register, is where control may go.
    Transfer,
    /// The address, less the tagged index register, is a number of places.
    Shift,
    /// The address, less the tagged index register, names a unit or a further operation.
    Unit,
    /// The tag names an index register to load or store, and the address a word of core.
    IndexOperand,
    /// `TSX`: the tag names the index register to set, and the address is where control goes.
    IndexTransfer,
    /// Type A: the decrement steps or tests the tagged register, and control may go to the address.
    Decrement,
    /// Only the tag is used.
    Tag,
    /// No field is used.
    Bare,
}

impl Form {
    /// Whether the tag modifies the address.
    pub const fn is_indexable(self) -> bool {
        matches!(self, Self::Operand | Self::Transfer | Self::Shift | Self::Unit)
    }
}

struct Row {
    name: &'static str,
    word: Word,
    cycles: u8,
    form: Form,
    access: Access,
}

/// The word for an operation code written as the manuals write it, with a sign and four digits.
pub(crate) const fn word_of_code(code: i16) -> Word {
    Word::signed(code < 0, (code.unsigned_abs() as u64) << 24)
}

macro_rules! operations {
    ($($op:ident $name:literal $code:literal $cycles:literal $form:ident $access:ident $title:literal;)*) => {
        /// An operation code of the 704.
        ///
        /// `CHS`, `SWT` and their like are [`Op::Pse`] or [`Op::Mse`] with a particular address:
        /// see [`Mnemonic`](crate::Mnemonic).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op {
            $(#[doc = $title] $op,)*
        }

        const ROWS: &[Row] = &[$(Row {
            name: $name,
            word: word_of_code($code),
            cycles: $cycles,
            form: Form::$form,
            access: Access::$access,
        },)*];

        impl Op {
            /// Every operation.
            pub const ALL: &[Self] = &[$(Self::$op,)*];
        }
    };
}

// Variant, mnemonic, code, least cycles, form, use of core, name in the manual.
operations! {
    Cla "CLA"  0o0500  2 Operand       Read      "Clear and add";
    Cls "CLS"  0o0502  2 Operand       Read      "Clear and subtract";
    Cal "CAL" -0o0500  2 Operand       Read      "Clear and add logical word";
    Add "ADD"  0o0400  2 Operand       Read      "Add";
    Adm "ADM"  0o0401  2 Operand       Read      "Add magnitude";
    Sub "SUB"  0o0402  2 Operand       Read      "Subtract";
    Sbm "SBM" -0o0400  2 Operand       Read      "Subtract magnitude";
    Acl "ACL"  0o0361  2 Operand       Read      "Add and carry logical word";
    Mpy "MPY"  0o0200 20 Operand       Read      "Multiply";
    Mpr "MPR" -0o0200 20 Operand       Read      "Multiply and round";
    Dvh "DVH"  0o0220  3 Operand       Read      "Divide or halt";
    Dvp "DVP"  0o0221  3 Operand       Read      "Divide or proceed";
    Fad "FAD"  0o0300  6 Operand       Read      "Floating add";
    Fsb "FSB"  0o0302  6 Operand       Read      "Floating subtract";
    Ufa "UFA" -0o0300  5 Operand       Read      "Unnormalised floating add";
    Ufs "UFS" -0o0302  5 Operand       Read      "Unnormalised floating subtract";
    Fmp "FMP"  0o0260 17 Operand       Read      "Floating multiply";
    Ufm "UFM" -0o0260 17 Operand       Read      "Unnormalised floating multiply";
    Fdh "FDH"  0o0240  3 Operand       Read      "Floating divide or halt";
    Fdp "FDP"  0o0241  3 Operand       Read      "Floating divide or proceed";
    Ldq "LDQ"  0o0560  2 Operand       Read      "Load MQ";
    Stq "STQ" -0o0600  2 Operand       Write     "Store MQ";
    Slq "SLQ" -0o0620  2 Operand       Write     "Store left half of MQ";
    Sto "STO"  0o0601  2 Operand       Write     "Store";
    Stz "STZ"  0o0600  2 Operand       Write     "Store zero";
    Slw "SLW"  0o0602  2 Operand       Write     "Store logical word";
    Stp "STP"  0o0630  2 Operand       Write     "Store prefix";
    Std "STD"  0o0622  2 Operand       Write     "Store decrement";
    Sta "STA"  0o0621  2 Operand       Write     "Store address";
    Ana "ANA" -0o0320  3 Operand       Read      "AND to accumulator";
    Ans "ANS"  0o0320  4 Operand       ReadWrite "AND to storage";
    Ora "ORA" -0o0501  2 Operand       Read      "OR to accumulator";
    Ors "ORS" -0o0602  2 Operand       ReadWrite "OR to storage";
    Cas "CAS"  0o0340  3 Operand       Read      "Compare accumulator with storage";
    Als "ALS"  0o0767  2 Shift         None      "Accumulator left shift";
    Ars "ARS"  0o0771  2 Shift         None      "Accumulator right shift";
    Lls "LLS"  0o0763  2 Shift         None      "Long left shift";
    Lrs "LRS"  0o0765  2 Shift         None      "Long right shift";
    Lgl "LGL" -0o0763  2 Shift         None      "Logical left";
    Rql "RQL" -0o0773  2 Shift         None      "Rotate MQ left";
    Nop "NOP"  0o0761  2 Bare          None      "No operation";
    Hpr "HPR"  0o0420  2 Bare          None      "Halt and proceed";
    Htr "HTR"  0o0000  2 Transfer      None      "Halt and transfer";
    Tra "TRA"  0o0020  2 Transfer      None      "Transfer";
    Ttr "TTR"  0o0021  2 Transfer      None      "Trap transfer";
    Tze "TZE"  0o0100  2 Transfer      None      "Transfer on zero";
    Tnz "TNZ" -0o0100  2 Transfer      None      "Transfer on no zero";
    Tpl "TPL"  0o0120  2 Transfer      None      "Transfer on plus";
    Tmi "TMI" -0o0120  2 Transfer      None      "Transfer on minus";
    Tov "TOV"  0o0140  2 Transfer      None      "Transfer on overflow";
    Tno "TNO" -0o0140  2 Transfer      None      "Transfer on no overflow";
    Tqp "TQP"  0o0162  2 Transfer      None      "Transfer on MQ plus";
    Tqo "TQO"  0o0161  2 Transfer      None      "Transfer on MQ overflow";
    Tlq "TLQ"  0o0040  2 Transfer      None      "Transfer on low MQ";
    Tsx "TSX"  0o0074  2 IndexTransfer None      "Transfer and set index";
    Txi "TXI"  0o1000  2 Decrement     None      "Transfer with index incremented";
    Tix "TIX"  0o2000  2 Decrement     None      "Transfer on index";
    Tnx "TNX" -0o2000  2 Decrement     None      "Transfer on no index";
    Txh "TXH"  0o3000  2 Decrement     None      "Transfer on index high";
    Txl "TXL" -0o3000  2 Decrement     None      "Transfer on index low or equal";
    Lxa "LXA"  0o0534  2 IndexOperand  Read      "Load index from address";
    Lxd "LXD" -0o0534  2 IndexOperand  Read      "Load index from decrement";
    Sxd "SXD" -0o0634  2 IndexOperand  Write     "Store index in decrement";
    Pax "PAX"  0o0734  2 Tag           None      "Place address in index";
    Pdx "PDX" -0o0734  2 Tag           None      "Place decrement in index";
    Pxd "PXD" -0o0754  2 Tag           None      "Place index in decrement";
    Pse "PSE"  0o0760  2 Unit          None      "Plus sense";
    Mse "MSE" -0o0760  2 Unit          None      "Minus sense";
    Rds "RDS"  0o0762  2 Unit          None      "Read select";
    Wrs "WRS"  0o0766  2 Unit          None      "Write select";
    Bst "BST"  0o0764  2 Unit          None      "Backspace tape";
    Wef "WEF"  0o0770  2 Unit          None      "Write end of file";
    Rew "REW"  0o0772  2 Unit          None      "Rewind";
    Cpy "CPY"  0o0700  2 Operand       ReadWrite "Copy and skip";
    Cad "CAD" -0o0700  2 Operand       ReadWrite "Copy and add and carry logical word";
    Lda "LDA"  0o0460  2 Operand       Read      "Locate drum address";
}

/// The effective addresses that make [`Op::Pse`] another operation.
pub(crate) mod pse {
    pub(crate) const CLM: u16 = 0o000;
    pub(crate) const LBT: u16 = 0o001;
    pub(crate) const CHS: u16 = 0o002;
    pub(crate) const SSP: u16 = 0o003;
    pub(crate) const COM: u16 = 0o006;
    pub(crate) const ETM: u16 = 0o007;
    pub(crate) const RND: u16 = 0o010;
    pub(crate) const DCT: u16 = 0o012;
    pub(crate) const CFF: u16 = 0o030;
    pub(crate) const SLF: u16 = 0o140;
    pub(crate) const SPT: u16 = 0o360;
}

/// The effective addresses that make [`Op::Mse`] another operation.
pub(crate) mod mse {
    pub(crate) const PBT: u16 = 0o001;
    pub(crate) const SSM: u16 = 0o003;
    pub(crate) const LTM: u16 = 0o007;
    pub(crate) const ETT: u16 = 0o011;
    pub(crate) const RTT: u16 = 0o012;
}

/// The operation for each value of bits S and 1-11.
static BY_CODE: [Option<Op>; 1 << 12] = {
    let mut table = [None; 1 << 12];
    let mut index = 0;
    while index < ROWS.len() {
        let first = (ROWS[index].word.bits() >> 24) as usize;
        // In a type A instruction, bits 3-11 belong to the decrement.
        let codes = if matches!(ROWS[index].form, Form::Decrement) { 0o1000 } else { 1 };
        let mut code = first;
        while code < first + codes {
            table[code] = Some(Op::ALL[index]);
            code += 1;
        }
        index += 1;
    }
    table
};

impl Op {
    /// The operation in this word, unless its code is not one of the 704's.
    #[inline]
    pub fn of(word: Word) -> Option<Self> {
        BY_CODE[(word.bits() >> 24) as usize & 0o7777]
    }

    const fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// The three letters.
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// The instruction with every field zero.
    pub const fn word(self) -> Word {
        self.row().word
    }

    /// How the fields are used.
    pub const fn form(self) -> Form {
        self.row().form
    }

    /// What happens to the word at the effective address.
    pub const fn access(self) -> Access {
        self.row().access
    }

    /// The fewest cycles that the operation takes. Operands can add to them.
    pub(crate) const fn cycles(self) -> u64 {
        self.row().cycles as u64
    }
}
