package org.pnmimo.track;

/** How far a step's phases can be relied on. */
public enum Lock {
    /** The decisions fit the phases, and so did pilots on every stream, at this step or a later one. */
    CONFIRMED(0),
    /**
     * The decisions fit the phases, but some stream has had no pilot since. A slip by a symmetry of the constellation,
     * such as a quarter turn of QAM, would not show.
     */
    UNCONFIRMED(1),
    /** The vectors around this step fit no phases, or the next pilots found that the phases had slipped. Its LLRs are 0. */
    LOST(2);

    private final int code;

    Lock(int code) {
        this.code = code;
    }

    /** The number that stands for this state in files and in the C interface. */
    public int code() {
        return code;
    }
}
