package org.pnmimo.build.jvm;

import org.pnmimo.build.tree.Width;

/**
 * The Vector API in floats, with several registers' worth of lanes. Each kernel takes one register's part after another.
 * Where kernels are short, that spreads the cost of a call over more problems, and lets the processor overlap the parts.
 */
final class WideDialect extends VectorDialect {
    WideDialect() {
        super(Width.SINGLE);
    }

    @Override
    public String prefix() {
        return "WideSingle";
    }

    @Override
    public String header() {
        return super.header().replace("LANES = REALS.length()", "LANES = VectorBackend.WIDE_LANES");
    }

    @Override
    public String load(String array, String index) {
        return super.load(array, PART + " + " + index);
    }

    @Override
    public String store(String array, String index, String value) {
        return super.store(array, PART + " + " + index, value);
    }

    @Override
    public boolean hasParts() {
        return true;
    }
}
