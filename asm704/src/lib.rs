//! An assembler for the IBM 704 in the dialect of UA SAP.
