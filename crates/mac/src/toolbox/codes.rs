//! The Macintosh's result codes, by Apple's names.

/// The event cannot be posted.
pub(super) const EVT_NOT_ENB: i16 = 1;
pub(super) const STATUS_ERR: i16 = -18;
pub(super) const DSK_FUL_ERR: i16 = -34;
/// No such volume.
pub(super) const NSV_ERR: i16 = -35;
pub(super) const IO_ERR: i16 = -36;
/// A bad name.
pub(super) const BD_NAM_ERR: i16 = -37;
pub(super) const EOF_ERR: i16 = -39;
/// Before the start of the file.
pub(super) const POS_ERR: i16 = -40;
/// Too many files are open.
pub(super) const TMFO_ERR: i16 = -42;
/// File not found.
pub(super) const FNF_ERR: i16 = -43;
/// The file is open.
pub(super) const F_BSY_ERR: i16 = -47;
/// The name is taken.
pub(super) const DUP_FN_ERR: i16 = -48;
/// The file is already open for writing.
pub(super) const OP_WR_ERR: i16 = -49;
pub(super) const PARAM_ERR: i16 = -50;
/// No such reference number.
pub(super) const RF_NUM_ERR: i16 = -51;
pub(super) const WR_PERM_ERR: i16 = -61;
pub(super) const NO_TYPE_ERR: i16 = -102;
pub(super) const MEM_FULL_ERR: i16 = -108;
pub(super) const NIL_HANDLE_ERR: i16 = -109;
/// The block is free, or never was one.
pub(super) const MEM_WZ_ERR: i16 = -111;
/// The block is locked.
pub(super) const MEM_PUR_ERR: i16 = -112;
/// Too many folders have numbers.
pub(super) const TMWDO_ERR: i16 = -121;
pub(super) const RES_NOT_FOUND: i16 = -192;
pub(super) const RES_F_NOT_FOUND: i16 = -193;
pub(super) const ADD_RES_FAILED: i16 = -194;
pub(super) const RMV_RES_FAILED: i16 = -196;
pub(super) const RES_ATTR_ERR: i16 = -198;
pub(super) const MAP_READ_ERR: i16 = -199;
