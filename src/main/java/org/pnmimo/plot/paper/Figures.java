package org.pnmimo.plot.paper;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every figure that plots data in Combes and Yang's paper, in its order. */
public final class Figures {
    private Figures() {}

    /**
     * The figures with any of these names, or all of them for none. The start of a name up to a hyphen stands for its
     * family, as {@code los} does for the three line-of-sight links.
     */
    public static Map<String, Figure> named(List<String> names) {
        Map<String, Figure> figures = all();
        for (String name : names) {
            if (figures.keySet().stream().noneMatch(figure -> matches(figure, name))) {
                throw new IllegalArgumentException(
                        "unknown figure '" + name + "': expected one of " + String.join(", ", figures.keySet()));
            }
        }
        figures.keySet()
                .removeIf(figure -> !names.isEmpty() && names.stream().noneMatch(name -> matches(figure, name)));
        return figures;
    }

    private static boolean matches(String figure, String name) {
        return figure.equals(name) || figure.startsWith(name + "-");
    }

    private static Map<String, Figure> all() {
        ErrorRates siso1024 = ErrorRates.siso(1024, 1, 30);
        ErrorRates uplink64 = ErrorRates.uplink(4, 64, 4, 20);
        ErrorRates uplink256 = ErrorRates.uplink(4, 256, 2, 25);

        Map<String, Figure> figures = new LinkedHashMap<>();
        figures.put("level-sets", new LevelSets());
        figures.put("scalar-example", new ScalarExample());
        figures.put("siso-64", ErrorRates.siso(64, 3, 20));
        figures.put("siso-256", ErrorRates.siso(256, 2, 25));
        figures.put("siso-1024", siso1024);
        figures.put("los-64", ErrorRates.lineOfSight(0.33, 64, 25));
        figures.put("los-256", ErrorRates.lineOfSight(0.7, 256, 25));
        figures.put("los-1024", ErrorRates.lineOfSight(1, 1024, 30));
        figures.put("uplink-4x4-64", uplink64);
        figures.put("uplink-4x4-256", uplink256);
        figures.put("uplink-4x10-256", ErrorRates.uplink(10, 256, 2, 20));
        figures.put("uniform-siso-1024", siso1024.withUniformPhases());
        figures.put("uniform-4x4-64", uplink64.withUniformPhases());
        figures.put("uniform-4x4-256", uplink256.withUniformPhases());
        figures.put("iterations", uplink64.withIterations());
        figures.put("wiener", new WienerGain());
        return figures;
    }
}
