/** {@code simulate} on an Apache Spark cluster. Not part of the public API. */
@NullMarked
package org.pnmimo.spark;

import org.jspecify.annotations.NullMarked;
