package org.pnmimo.kernel.slot;

import java.util.Arrays;
import org.pnmimo.model.Link;

/** What stays fixed in a slot receiver's kernels. Oscillators are numbered from 0, the transmitters' first. */
public final class SlotShape {
    public final int streams;
    public final int antennas;
    /** Both sizes where they are equal, and else 0. */
    public final int square;

    public final int laneShift;
    /** The sets of lanes that the antennas fill, where each has a lane. */
    public final int antennaGroups;

    public final int transmitters;
    public final int oscillators;
    /** The oscillator of each stream, and then of each antenna. */
    public final int[] owners;
    /** For each oscillator, the share of its end's streams or antennas that it serves. */
    public final double[] shares;

    /** The levels on an axis of each stream's QAM, and their spacing. */
    public final int[] sides;

    public final double[] spacings;

    public SlotShape(Link link, int[] owners, int lanes) {
        streams = link.streams();
        antennas = link.receiveAntennas();
        square = streams == antennas ? streams : 0;
        laneShift = Integer.numberOfTrailingZeros(lanes);
        antennaGroups = Math.ceilDiv(antennas, lanes);
        this.owners = owners.clone();
        transmitters = Arrays.stream(owners, 0, streams).max().orElseThrow() + 1;
        oscillators = Arrays.stream(owners).max().orElseThrow() + 1;
        shares = new double[oscillators];
        for (int i = 0; i < owners.length; i++) {
            shares[owners[i]] += 1.0 / (i < streams ? streams : antennas);
        }
        sides = new int[streams];
        spacings = new double[streams];
        Arrays.setAll(sides, t -> 1 << (link.constellation(t).bitsPerSymbol() / 2));
        Arrays.setAll(spacings, t -> Math.sqrt(6.0 / (link.constellation(t).size() - 1)));
    }
}
