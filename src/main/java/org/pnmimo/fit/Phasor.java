package org.pnmimo.fit;

/** Cosine and sine at once, to 1e-12. They have the same bits on every JVM, which {@code Math}'s do not. */
public final class Phasor {
    private static final int SECTORS = 256;
    private static final double SECTOR_RAD = 2 * Math.PI / SECTORS;
    private static final double[] TABLE = new double[2 * SECTORS];

    static {
        for (int sector = 0; sector < SECTORS; sector++) {
            TABLE[2 * sector] = StrictMath.cos(sector * SECTOR_RAD);
            TABLE[2 * sector + 1] = StrictMath.sin(sector * SECTOR_RAD);
        }
    }

    private Phasor() {}

    /** Writes the cosine at {@code at}, and the sine after it. */
    public static void set(double rad, double[] target, int at) {
        double nearest = Math.rint(rad * (1 / SECTOR_RAD));
        int sector = 2 * (int) ((long) nearest & (SECTORS - 1));
        double rest = rad - nearest * SECTOR_RAD;
        double square = rest * rest;
        double cos = 1 - square * (1 / 2.0 - square * (1 / 24.0));
        double sin = rest * (1 - square * (1 / 6.0 - square * (1 / 120.0)));
        target[at] = TABLE[sector] * cos - TABLE[sector + 1] * sin;
        target[at + 1] = TABLE[sector] * sin + TABLE[sector + 1] * cos;
    }
}
