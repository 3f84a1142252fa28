//! What can happen while a schedule is built, and its price in cycles, added up from the listing
//! and the timing table. Where one event follows another, its price is only the extra.

macro_rules! events {
    ($($event:ident = $cycles:literal, $name:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Event {
            $($event,)*
        }

        impl Event {
            pub(crate) const ALL: &[Self] = &[$(Self::$event,)*];

            pub(crate) fn cycles(self) -> u64 {
                match self {
                    $(Self::$event => $cycles,)*
                }
            }

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$event => $name,)*
                }
            }
        }
    };
}

events! {
    // sampler.sap and bench.sap
    Batch = 30, "batch of samples";
    Seed = 159, "generator started";
    Logged = 33, "schedule time logged";
    NewBest = 4, "new best in a batch";
    Initialised = 14, "table initialised";
    SomeJoins = 2, "table with joins";
    JoinCounted = 8, "Q3 of a join set";
    MachineCleared = 4, "machine cleared";
    LaterMachine = 2, "machine that finishes latest so far";
    Thread = 2, "Q2 followed";
    Sink = 2, "node with no successor";

    // packed.sap
    PackedCleared = 12, "packed table cleared";
    FiveRowsCleared = 22, "five rows cleared";
    PackedStart = 7, "start found";
    PackedIdle = 4, "machine left idle";
    PackedFinish = 6, "Q3, Q5 and Q7 stored";
    Link = 6, "last successor, with no other wait";
    PackedJoin = 13, "last successor, with other waits";
    ListBranch = 8, "earlier successor, with no other wait";
    QueueBranch = 10, "earlier successor, with no other wait";
    PackedMerge = 17, "earlier successor, with other waits";
    PackedRaise = 4, "Q6 raised";
    JoinWaits = 2, "last successor still waiting";
    PackedMergeWaits = 4, "earlier successor still waiting";
    PackedLatest = 9, "schedule time found";
    PackedMachine = 6, "machine's finish compared";

    // wide.sap
    WideCleared = 16, "wide table cleared";
    RowCleared = 8, "row cleared";
    ReleaseSet = 6, "release time set";
    JobRenewed = 6, "job's work set";
    WideStart = 12, "start and Q5 found";
    Early = 11, "earliest start computed";
    EarlyJobLate = 2, "job later than its machine";
    WideFinish = 18, "Q3, Q5 and Q7 stored in whole words";
    FixedTime = 4, "time fetched";
    FirstOnMachine = 6, "time fetched, first on its machine";
    SameFamily = 12, "time fetched, same family";
    OtherFamily = 14, "time fetched with a setup";
    WideJoin = 16, "last successor";
    WideMerge = 18, "earlier successor";
    WideRaise = 2, "whole-word Q6 raised";
    WideMergeWaits = 2, "earlier successor left waiting";
    WideLatest = 8, "whole-word schedule time found";
    WideMachine = 12, "machine's last node compared";

    // list.sap and random.sap
    RootListed = 12, "first node listed";
    Follow = 4, "successor takes the slot";
    Admit = 16, "successor appended";
    Leave = 10, "slot refilled from the end";
    LeaveMore = 4, "list shortened";
    RandomDraw = 30, "node drawn at random";
    VoidPlaced = 2, "void draw placed";

    // queue.sap
    RootQueued = 10, "first node queued";
    Enqueue = 16, "last successor queued";
    Passed = 6, "node passed by a last successor";
    FourPassed = 2, "four nodes passed";
    EnqueueEarlier = 20, "earlier successor queued";
    Jostled = 8, "node passed by an earlier successor";
    Advance = 2, "head advanced with no successor";
    Head = 13, "head taken with no tie";
    Pair = 32, "tie of two settled";
    PairDraw = 24, "draw between two";
    SecondWins = 6, "second of two drawn";
    TieSought = 24, "search for ties begun";
    NewGroup = 4, "new group of ties";
    TieFound = 7, "tie found";
    GroupEnds = 5, "later node met";
    QueueEnds = 6, "tail met";
    Alone = 12, "only node taken";
    Empty = 4, "queue found empty";
    TieSettled = 30, "tie settled";
    TieDraw = 28, "draw among ties";
    SteppedBack = 8, "tied node stepped back";

    // rules.sap
    Selection = 10, "selection by the rules";
    Coin = 30, "coin tossed";
    Any = 8, "node taken from the whole list";
    Drawn = 10, "number asked for";
    Draw = 26, "draw";
    Sift = 32, "ready nodes sifted";
    Resift = 28, "candidates sifted";
    Compared = 12, "key compared";
    Tied = 15, "key equal to the least";
    Least = 19, "new least key";
    ArrivalKey = 2, "Q6 as a key";
    StartKey = 10, "start as a key";
    FinishKey = 16, "finish as a key";
    InstantKey = 16, "test for taking no time";
    Instant = 2, "node that takes no time";
    ClashKey = 16, "test for the conflict set";
    ClashOnMachine = 8, "node on the contested machine";
    ClashAtEdge = 2, "start at the very edge";
    EdgeTimed = 4, "node at the edge timed";
    ColumnKey = 6, "time, due time or urgency as a key";
    JobKey = 12, "job's progress as a key";
    MachineContested = 10, "contested machine found";
    Chosen = 8, "candidate taken";
    AmongSeveral = 6, "choice among several";
    Sort = 8, "candidates sorted";
    Sorted = 16, "candidate put in order";
    Inversion = 8, "candidates exchanged";
    Probe = 5, "slot searched";
    Charged = 14, "job's work reduced";
}
