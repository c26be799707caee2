package org.pnmimo;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Link;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importUrl(Link.class.getProtectionDomain().getCodeSource().getLocation());

    private static final List<String> CORE =
            List.of("buffer", "model", "kernel", "tile", "likelihood", "detect", "fit", "track", "ofdm");
    private static final List<String> FRONT_DOORS = List.of("cli", "spark", "capi");
    private static final List<String> ORDER = Stream.of(
                    CORE, List.of("sim", "io", "check", "bench", "plot"), FRONT_DOORS)
            .flatMap(List::stream)
            .toList();

    @Test
    void everyPackageHasAPlaceInTheOrder() {
        classes().should().resideInAnyPackage(packages(ORDER)).check(PRODUCT);
    }

    @Test
    void aPackageUsesOnlyEarlierOnes() {
        for (int i = 1; i < ORDER.size(); i++) {
            forbid(ORDER.subList(0, i), packages(List.of(ORDER.get(i))));
        }
    }

    @Test
    void filesAreLayeredFromArraysOverFormatsToCapturesAndOutputs() {
        List<String> layers = Stream.of("array", "numpy", "matlab", "hdf5", "text", "iq", "layout", "capture", "output")
                .map(layer -> "io." + layer)
                .toList();
        for (int i = 1; i < layers.size(); i++) {
            forbid(layers.subList(0, i), packages(List.of(layers.get(i))));
        }
    }

    @Test
    void theDetectorsPartsUseOnlyEarlierOnes() {
        List<String> parts = Stream.of("spec", "search", "soft", "algorithm", "run")
                .map(part -> "detect." + part)
                .toList();
        for (int i = 1; i < parts.size(); i++) {
            forbid(parts.subList(0, i), packages(List.of(parts.get(i))));
        }
    }

    @Test
    void theCoreAndTheCInterfaceNeedOnlyTheJdk() {
        classes()
                .that()
                .resideInAnyPackage(packages(CORE))
                .or()
                .resideInAPackage("org.pnmimo.capi")
                .should()
                .onlyDependOnClassesThat()
                // JSpecify's annotations need not be there at run time.
                .resideInAnyPackage("org.pnmimo..", "java..", "jdk..", "com.sun.management", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheKernelsKnowOfTheVectorApi() {
        forbid(ORDER.stream().filter(name -> !name.equals("kernel")).toList(), "jdk.incubator.vector..");
    }

    @Test
    void frontDoorsNeverTouchKernelsOrTiles() {
        forbid(FRONT_DOORS, packages(List.of("kernel", "tile")));
    }

    private static void forbid(List<String> users, String... used) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(users))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used)
                .check(PRODUCT);
    }

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "org.pnmimo." + name + "..").toArray(String[]::new);
    }
}
