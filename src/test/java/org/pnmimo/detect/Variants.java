package org.pnmimo.detect;

import java.util.ArrayList;
import java.util.List;
import org.pnmimo.model.Link;

/** Every detector, and every option that changes which code runs. */
final class Variants {
    private Variants() {}

    static List<Detector.Builder> all(Link link) {
        List<Detector.Builder> builders = new ArrayList<>();
        Detector.names().forEach(name -> builders.add(Detector.named(name, link)));
        builders.add(Detector.siw(link).iterations(4).snrCeilingDb(1000));
        if (link.constellation().isSquareQam()) {
            builders.add(Detector.siw(link).search(Search.K_BEST));
            builders.add(Detector.siw(link).search(Search.LLL));
        }
        return builders;
    }
}
