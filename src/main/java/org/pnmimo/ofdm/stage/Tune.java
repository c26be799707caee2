package org.pnmimo.ofdm.stage;

public final class Tune {
    public static double MARGIN0 = 1,
            MARGIN = 1,
            FIRST = 8,
            LATER = 4,
            CG = 2,
            CG0 = 1,
            EP = 2,
            LEARN = 10,
            MOST = 48,
            FILL = 1,
            CAUTION = 1,
            DEBUG = Integer.getInteger("dbg", 0),
            FINAL = 1,
            ERR = 1,
            LEAKS = 1;
}
