/**
 * A tile is as many problems as the back end has lanes. This package holds what detectors and likelihoods share: loading
 * tiles, and scoring a symbol vector in each lane. Internal.
 */
@NullMarked
package org.pnmimo.tile;

import org.jspecify.annotations.NullMarked;
