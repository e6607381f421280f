/** Keep this callback, and go on to the next. A callback that returns nothing means this. */
export const Pt_CONTINUE = 0;
export const Pt_HALT = 1;
export const Pt_END = 2;

/** The same three values, under the names that filter and raw callbacks use. */
export const Pt_PROCESS = 0;
export const Pt_IGNORE = 1;
export const Pt_CONSUME = 2;

export const Pt_FD_READ = 0x10000000;
export const Pt_FD_WRITE = 0x20000000;
export const Pt_FD_OBAND = 0x40000000;
/** The function reads all there is. It is called once soon after it is added, with a mode of 0. */
export const Pt_FD_DRAIN = 1;
/** Zero, since `poll` tells the mode at no cost. */
export const Pt_FD_NOPOLL = 0;
