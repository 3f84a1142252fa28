//! The SAP sources and example problems that sched704 carries.
