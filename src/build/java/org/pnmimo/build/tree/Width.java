package org.pnmimo.build.tree;

/** A precision, by the Java types of its reals and of the integers that are as wide. */
public enum Width {
    DOUBLE("double", "long", "data", ""),
    SINGLE("float", "int", "singles", "Single");

    private final String real;
    private final String bits;
    private final String array;
    private final String suffix;

    Width(String real, String bits, String array, String suffix) {
        this.real = real;
        this.bits = bits;
        this.array = array;
        this.suffix = suffix;
    }

    public String real() {
        return real;
    }

    public String bits() {
        return bits;
    }

    /** The field of a {@code Matrix} that holds its numbers. */
    public String array() {
        return array;
    }

    /** What follows the back end in the names of its classes. */
    public String suffix() {
        return suffix;
    }

    /** Fills in $real and $bits, and $Real and $Bits with a capital. */
    public String spell(String code) {
        return code.replace("$real", real)
                .replace("$bits", bits)
                .replace("$Real", capitalised(real))
                .replace("$Bits", capitalised(bits));
    }

    private static String capitalised(String type) {
        return Character.toUpperCase(type.charAt(0)) + type.substring(1);
    }
}
