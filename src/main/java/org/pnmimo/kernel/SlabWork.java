package org.pnmimo.kernel;

/**
 * All that is done with a slab of vectors, between the caller's buffers. The build translates {@link #run}, and every
 * method that it can reach, to C, so that the native back end makes one call for the slab. That code follows some rules:
 *
 * <ul>
 *   <li>It is plain Java, with no allocation, lambda, switch, string or exception. Every local starts with a value.
 *   <li>The native back end runs it on an image of the objects, which is made once. Afterwards neither side sees what
 *       the other writes to a field or an array. They share only a {@link Matrix}, {@link Settings} and ports.
 * </ul>
 */
public interface SlabWork {
    /** Takes the vectors from {@code from} up to {@code to}, which are the first of their batch or follow the last slab's. */
    int run(int from, int to, boolean first);
}
