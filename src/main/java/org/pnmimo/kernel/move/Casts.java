package org.pnmimo.kernel.move;

/** Converts the first numbers of an array to another type. The loops are plain, so that C2 vectorises them. */
final class Casts {
    private Casts() {}

    static void cast(Mover mover, Object source, Object target, int count) {
        if (target instanceof float[] floats) {
            toFloats(source, floats, count);
        } else if (target instanceof double[] doubles) {
            toDoubles(source, doubles, count);
        } else if (target instanceof int[] ints) {
            toInts(source, ints, count);
        } else if (source instanceof float[] floats) {
            mover.narrow(floats, (byte[]) target, 0, count);
        } else {
            mover.narrow((double[]) source, (byte[]) target, 0, count);
        }
    }

    private static void toFloats(Object source, float[] target, int count) {
        if (source instanceof double[] doubles) {
            for (int i = 0; i < count; i++) {
                target[i] = (float) doubles[i];
            }
        } else {
            short[] shorts = (short[]) source;
            for (int i = 0; i < count; i++) {
                target[i] = shorts[i];
            }
        }
    }

    private static void toDoubles(Object source, double[] target, int count) {
        if (source instanceof float[] floats) {
            for (int i = 0; i < count; i++) {
                target[i] = floats[i];
            }
        } else {
            short[] shorts = (short[]) source;
            for (int i = 0; i < count; i++) {
                target[i] = shorts[i];
            }
        }
    }

    private static void toInts(Object source, int[] target, int count) {
        if (source instanceof float[] floats) {
            for (int i = 0; i < count; i++) {
                target[i] = (int) floats[i];
            }
        } else {
            double[] doubles = (double[]) source;
            for (int i = 0; i < count; i++) {
                target[i] = (int) doubles[i];
            }
        }
    }
}
