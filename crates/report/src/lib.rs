//! Gantt charts, graphs, distributions and HTML reports for sched704.
