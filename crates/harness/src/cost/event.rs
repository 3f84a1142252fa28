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
    Logged = 29, "schedule time logged";
    NewBest = 4, "new best in a batch";
    Initialised = 14, "table initialised";
    SomeJoins = 2, "table with joins";
    JoinCounted = 8, "Q3 of a join set";
    Latest = 10, "schedule time found";
    MachineCompared = 6, "machine's finish compared";
    LaterMachine = 2, "machine that finishes latest so far";
    LongShift = 1, "twelve places more in a shift";

    // packed.sap and wide.sap
    JustInTime = 2, "node that comes as its machine is free";
    Thread = 2, "Q2 followed";
    Sink = 2, "node with no successor";
    Detour = 2, "Q6 set by the longer way";
    Join = 13, "last successor, with other waits";
    Merge = 17, "earlier successor, with other waits";
    Raised = 4, "Q6 raised";
    Matched = 2, "Q6 equal to T";
    JoinWaits = 2, "last successor still waiting";
    MergeWaits = 4, "earlier successor still waiting";

    // packed.sap
    PackedCleared = 12, "packed table cleared";
    FiveRowsCleared = 22, "five rows cleared";
    MachineCleared = 4, "machine cleared";
    PackedStart = 7, "start found";
    PackedIdle = 4, "machine left idle";
    PackedFinish = 6, "Q3, Q5 and Q7 stored";

    // wide.sap
    WideCleared = 20, "wide table cleared";
    ThreeRowsCleared = 20, "three rows cleared";
    WideMachineCleared = 6, "machine's two words cleared";
    ReleaseSet = 6, "release time set";
    JobRenewed = 6, "job's work set";
    WideStart = 5, "whole-word start found";
    WideWait = 2, "node that waits for its machine";
    WideFinish = 16, "Q3, Q5 and Q7 stored in whole words";
    Retooled = 20, "setup allowed for";
    FixedTime = 4, "time fetched";
    FirstOnMachine = 10, "time fetched, first on its machine";
    SameFamily = 16, "time fetched, same family";
    OtherFamily = 18, "time fetched with a setup";

    // list.sap
    Link = 6, "last successor, with no other wait";
    ListBranch = 8, "earlier successor, with no other wait";
    RootListed = 12, "first node listed";
    Follow = 4, "successor takes the slot";
    Admit = 16, "successor appended";
    Leave = 10, "slot refilled from the end";
    LeaveMore = 4, "list shortened";
    RandomDraw = 30, "node drawn at random";

    // calendar.sap
    CalendarOpened = 6, "calendar opened";
    RootFiled = 18, "first node filed";
    RootsFiled = 10, "first nodes filed";
    RootsCounted = 4, "first nodes' tie noted";
    RootReleased = 12, "first node filed at its release";
    RootsReleased = 6, "first nodes released";
    CalendarLink = 4, "last successor, with no other wait";
    CalendarBranch = 8, "earlier successor, with no other wait";
    JoinFetched = 4, "Q6 of a join fetched";
    Filed = 20, "node filed";
    Bounded = 3, "time tested against the last day";
    BoundedLast = 2, "the same, for a last successor";
    NewSlot = 18, "new slot taken";
    InLastDay = 4, "node put in the last day";
    AtLastDay = 2, "node that opens the last day";
    DayShared = 16, "day shared";
    NewSlotShared = 2, "day shared by an earlier successor";
    ChainCompared = 5, "Q6 compared in a day";
    ChainPassed = 14, "node passed in a day";
    EqualPassed = 6, "equal Q6 passed";
    EqualMet = 8, "equal Q6 of a later node met";
    SlotMoved = 12, "last slot's node moved";
    RuleChosen = 4, "rule chosen";
    Stirred = 20, "generator stepped by the coin";
    Unfiled = 44, "node drawn at random and unfiled";
    Sought = 12, "node sought in its day";
    SoughtPast = 10, "node passed in the search";
    SoughtInTie = 26, "node sought in a day of known ties";
    TiesForgotten = 4, "count of ties dropped";
    TiesKept = 2, "count of ties kept";
    TieChecked = 10, "node drawn tested for the tie";
    OneTieFewer = 6, "count of ties lowered";
    FirstCome = 12, "rule (b) used";
    SameDay = 4, "today not yet empty";
    FirstUnchained = 12, "first node of today unchained";
    NewDay = 6, "new day";
    DayTurned = 3, "day turned";
    FourDaysEmpty = 2, "four days found empty";
    TieTested = 8, "next node tested for a tie";
    FirstOfTwo = 14, "first of two that tie drawn";
    SecondOfTwo = 30, "second of two that tie drawn";
    TiesCounted = 22, "tie of more than two found";
    TieCounted = 8, "tie counted";
    CountedTie = 28, "tie of known size settled";
    LastTie = 2, "last two of such a tie";
    TieDrawn = 24, "draw among ties";
    TiePassed = 6, "tied node passed";

    // queue.sap
    QueueBranch = 10, "earlier successor, with no other wait";
    RootQueued = 10, "first node queued";
    Enqueue = 16, "last successor queued";
    Passed = 6, "node passed by a last successor";
    FourPassed = 2, "four nodes passed";
    EnqueueEarlier = 20, "earlier successor queued";
    PassedByEarlier = 8, "node passed by an earlier successor";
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
    Selection = 4, "selection by the rules";
    Coin = 28, "coin tossed";
    Draw = 26, "draw";
    Sift = 32, "ready nodes sifted";
    Resift = 28, "candidates sifted";
    Compared = 12, "key compared";
    Tied = 15, "key equal to the least";
    Least = 19, "new least key";
    ArrivalKey = 2, "Q6 as a key";
    Early = 7, "earliest start computed";
    EarlyJobLate = 2, "job later than its machine";
    StartKey = 10, "start as a key";
    FinishKey = 16, "finish as a key";
    InstantKey = 14, "test for taking no time";
    Instant = 2, "node that takes no time";
    ClashKey = 16, "test for the conflict set";
    ClashOnMachine = 8, "node on the contested machine";
    ClashAtEdge = 2, "start at the very edge";
    EdgeTimed = 4, "node at the edge timed";
    ColumnKey = 6, "time, due time or urgency as a key";
    JobKey = 12, "job's progress as a key";
    MachineContested = 10, "contested machine found";
    Chosen = 18, "candidate taken";
    AmongSeveral = 6, "choice among several";
    Sort = 8, "candidates sorted";
    Sorted = 16, "candidate put in order";
    Inversion = 8, "candidates exchanged";
    Probe = 5, "slot searched";
    Charged = 18, "job's work reduced";
}
