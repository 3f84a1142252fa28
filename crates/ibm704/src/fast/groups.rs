//! Which sequences of instructions have a handler of their own.
//!
//! A *class* is a set of instructions, and a pattern such as `Load<Arithmetic<Store>>` has a
//! handler for every way to take one from each class. Passing from one handler to the next costs
//! as much as an instruction or two, so longer groups run faster, but take longer to compile.

use std::marker::PhantomData;

use super::LONGEST_GROUP;
use super::handlers::{self, Group, Handler, Then, Undecoded, handle};
use super::operations;
use crate::Op;

/// What a handler is chosen by.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    pub(super) op: Op,
    pub(super) addressing: Addressing,
}

/// How a decoded instruction's address is used. Each has a [`Mode`](handlers::Mode) of its name.
#[derive(Clone, Copy)]
pub(super) enum Addressing {
    Direct,
    Indexed,
    Onward,
}

/// A handler, and the number of instructions in its group.
type Choice = Option<(Handler, usize)>;

trait Pattern {
    /// The handler for the group `G` followed by the first of these instructions, if they fit.
    fn choose<G: Group>(kinds: &[Option<Kind>]) -> Choice;
}

struct End;

impl Pattern for End {
    fn choose<G: Group>(_: &[Option<Kind>]) -> Choice {
        const { assert!(G::LENGTH <= LONGEST_GROUP) };
        Some((handle::<G>, G::LENGTH))
    }
}

/// Defines classes, each as the union of other classes and of operations by their addressing.
macro_rules! classes {
    ($($(#[$doc:meta])* $class:ident = $($part:ident +)* { $($mode:ident: $($op:ident)*),* };)*) => {$(
        $(#[$doc])*
        struct $class<Rest = End>(PhantomData<Rest>);

        impl<Rest: Pattern> Pattern for $class<Rest> {
            fn choose<G: Group>(kinds: &[Option<Kind>]) -> Choice {
                let (first, rest) = kinds.split_first()?;
                let Kind { op, addressing } = (*first)?;
                match (op, addressing) {
                    $($((Op::$op, Addressing::$mode) => {
                        Rest::choose::<Then<G, operations::$op, handlers::$mode>>(rest)
                    })*)*
                    _ => None$(.or_else(|| $part::<Rest>::choose::<G>(kinds)))*,
                }
            }
        }
    )*};
}

classes! {
    Load = { Direct: Cla Cal, Indexed: Cla };
    Arithmetic = { Direct: Add Sub Ana, Indexed: Add };
    StoreAc = { Direct: Sto, Indexed: Sto };
    StoreMq = { Direct: Stq, Indexed: Stq };
    Store = StoreAc + StoreMq + { Indexed: Std Stz };
    LoadMq = { Direct: Ldq, Indexed: Ldq };
    Multiply = { Direct: Mpy };
    Compare = { Direct: Cas, Indexed: Cas };
    CompareMq = { Direct: Tlq };
    SetIndex = { Direct: Pax Pdx };
    LoadIndex = { Direct: Lxd };
    StepIndex = { Onward: Txi };
    StoreIndex = { Direct: Sxd };
    /// How loops and branches usually end.
    Transfer = { Direct: Tix Txi Tra, Indexed: Tra };
    /// What can start a pair.
    Common = Load + Arithmetic + Store + LoadMq + Multiply + Compare + CompareMq + SetIndex
        + LoadIndex + StepIndex + StoreIndex + {
        Direct: Stz Std Sta Slw Lxa Pxd Als Ars Nop Tze Tnz Tpl Tmi Tix Txh Txl
    };
    /// What can end one.
    Last = Common + { Direct: Tra Txi Tsx Tnx, Indexed: Tra };
}

/// The handler for the longest group that starts these instructions.
pub(super) fn choose(kinds: &[Option<Kind>]) -> Choice {
    let patterns = [
        Load::<Arithmetic<Arithmetic<StoreAc>>>::choose::<()>,
        Load::<SetIndex<SetIndex<Load>>>::choose::<()>,
        Arithmetic::<StoreAc<StoreAc<Transfer>>>::choose::<()>,
        LoadMq::<CompareMq<Store<Transfer>>>::choose::<()>,
        Load::<Arithmetic<StoreAc>>::choose::<()>,
        Load::<SetIndex<Arithmetic>>::choose::<()>,
        Load::<StoreAc<Transfer>>::choose::<()>,
        Arithmetic::<StoreAc<Transfer>>::choose::<()>,
        LoadMq::<CompareMq<Store>>::choose::<()>,
        LoadMq::<Multiply<StoreMq>>::choose::<()>,
        LoadIndex::<StepIndex<StoreIndex>>::choose::<()>,
        Common::<Last>::choose::<()>,
        Any::<End>::choose::<()>,
    ];
    patterns.into_iter().find_map(|choose| choose(kinds))
}

/// Gives every operation of the fast engine a handler by itself, decoded and not.
macro_rules! singles {
    (indexable [$($indexable:ident)*] others [$($other:ident)*]) => {
        classes! { Any = { Direct: $($indexable)* $($other)*, Indexed: $($indexable)*, Onward: Txi }; }

        /// The handler that performs this operation straight from its word.
        #[inline(always)]
        pub(super) fn undecoded(op: Op) -> Option<Handler> {
            match op {
                $(Op::$indexable => Some(handle::<Then<(), operations::$indexable, Undecoded>>),)*
                $(Op::$other => Some(handle::<Then<(), operations::$other, Undecoded>>),)*
                _ => None,
            }
        }
    };
}

singles! {
    indexable [
        Cla Cls Cal Add Adm Sub Sbm Acl Mpy Mpr Dvh Dvp Fad Fsb Ufa Ufs Fmp Ufm Fdh Fdp
        Ldq Stq Slq Sto Stz Slw Stp Std Sta Ana Ans Ora Ors Cas Als Ars Lls Lrs Lgl Rql
        Tra Ttr Tze Tnz Tpl Tmi Tov Tno Tqp Tqo Tlq Pse Mse
    ]
    others [Nop Tsx Txi Tix Tnx Txh Txl Lxa Lxd Sxd Pax Pdx Pxd]
}
