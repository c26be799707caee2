package org.pnmimo.build;

/** What a value of a kernel is. A uniform one is the same in all lanes, and stays plain Java. */
enum Kind {
    UNIFORM,
    DOUBLES,
    LONGS,
    MASK
}
