package org.pnmimo.kernel.state;

/**
 * Consecutive streams with one constellation. Each grid has a spacing of 1, so a narrower one is the middle of the link's
 * widest.
 *
 * @param offset the level of the widest grid at which this one starts
 * @param ratio a coordinate on this grid over the same on the widest, for symbols of equal energy
 */
public record Streams(CodeBook book, int first, int end, int offset, double ratio) {}
