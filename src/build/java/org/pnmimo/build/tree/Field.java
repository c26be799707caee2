package org.pnmimo.build.tree;

/**
 * A field of an object.
 *
 * @param owner the binary name of the class that declares it
 * @param access what reads it in Java: its name, or the call of its accessor
 * @param slot its word in the object's native image
 */
public record Field(String owner, String name, Type type, String access, int slot) {}
