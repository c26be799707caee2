/** What a link is, and the batches that go into and come out of a detector. */
@NullMarked
package org.pnmimo.model;

import org.jspecify.annotations.NullMarked;
