package org.pnmimo.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.build.jvm.Dialect;
import org.pnmimo.kernel.Kernels;

/** Generates the twins of a template made to be awkward, compiles them, and runs them against the template itself. */
class GeneratorTest {
    private static final Path KERNELS = Path.of("src/main/java/org/pnmimo/kernel");
    private static final Path SAMPLES = Path.of("src/test/resources/generator");

    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    static Path folder;

    private static BiFunction<String, Integer, double[]> run;

    @BeforeAll
    @SuppressWarnings("unchecked")
    static void generate() throws Exception {
        Path samples = sources(folder).resolve("samples");
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "--add-modules", "jdk.incubator.vector"));
        arguments.addAll(
                List.of("-cp", CLASS_PATH, "-d", folder.resolve("classes").toString()));
        for (String name : List.of("SampleKernels", "SampleJumps", "SampleRun")) {
            arguments.add(Files.copy(SAMPLES.resolve(name + ".txt"), samples.resolve(name + ".java"))
                    .toString());
        }
        generateIn(folder);
        try (Stream<Path> twins = Files.list(folder.resolve("twins/samples"))) {
            twins.map(Path::toString).forEach(arguments::add);
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        URL[] classes = {folder.resolve("classes").toUri().toURL()};
        run = (BiFunction<String, Integer, double[]>) new URLClassLoader(classes, Kernels.class.getClassLoader())
                .loadClass("samples.SampleRun")
                .getConstructor()
                .newInstance();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 6, 7})
    void everyTwinComputesWhatItsTemplateDoes(int size) {
        double[] expected = run.apply("", size);
        assertThat(Arrays.stream(expected).distinct().count()).isGreaterThan(size * 2L);
        for (String twin : List.of("Scalar", "Vector", "Maskless")) {
            assertThat(run.apply(twin, size)).as(twin).isEqualTo(expected);
        }
        double[] single = run.apply("ScalarSingle", size);
        assertThat(run.apply("VectorSingle", size)).isEqualTo(single);
        if (size % 2 == 0) {
            assertThat(run.apply("WideSingle", size)).isEqualTo(single);
        }
        assertThat(single).isNotEqualTo(expected).containsExactly(expected, within(1e-3));
    }

    @Test
    void noMethodIsLongerThanTheJitCompilesWell() throws IOException {
        List<String> methods = methods("Vector");
        assertThat(methods).anyMatch(method -> method.contains("private void longLoopPiece"));
        assertThat(methods).anyMatch(method -> method.contains("private void squareCopy2Piece"));
        int most = Dialect.all(false, false).get(1).mostOperations();
        assertThat(methods).allMatch(method -> method.split("lanewise|Array\\(|blend|compare", -1).length <= most);
    }

    @Test
    void aUsualSizeGetsACopyWithoutLoopsOrScratch() throws IOException {
        List<String> methods = methods("Scalar");
        assertThat(methods)
                .filteredOn(method -> method.contains("void squareCopy"))
                .hasSizeGreaterThanOrEqualTo(2)
                .noneMatch(method -> method.contains("while") || method.contains("scratch_.data"));
        assertThat(methods)
                .filteredOn(method -> method.contains("void square("))
                .singleElement()
                .asString()
                .contains("a_.rows == 2", "a_.rows == 6", "squareAnySize");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            if (a.get(0) > 0) { a.set(0, 1); }      | differ between lanes
            a.set(0, Math.max(a.get(0), 1));        | take reals in lanes
            a.set(0, Math.cos(a.get(0)));           | take a value that differs between lanes
            int i = (int) a.get(0);                 | differ between lanes
            int i = 0; i += a.get(0);               | take a value that differs between lanes
            double x; x = 1;                        | be declared without a value
            switch (a.rows) { default -> {} }       | be part of a kernel
            """)
    void aBrokenRuleIsNamedWithItsLine(String statement, String rule, @TempDir Path templates) throws IOException {
        Files.writeString(
                sources(templates).resolve("samples/Bad.java"),
                "package samples; import org.pnmimo.kernel.*;\n@Lanewise\nclass Bad {\nvoid kernel(Matrix a) {\n"
                        + statement + "}}");
        assertThatThrownBy(() -> generateIn(templates)).hasMessageContaining("Bad.java:5: this cannot " + rule);
    }

    @Test
    void theCountsOfOperationsAreThoseOfTheFormula() throws IOException {
        // Each of four entries takes two products, and then two products, a sum and a difference.
        assertThat(Files.readAllLines(folder.resolve("c/single/operations.txt")))
                .anyMatch(line -> line.startsWith("SampleKernels_square [2]: 24 operations, "));
    }

    /** Lays out a project with the language of kernels, and returns its folder of Java. */
    private static Path sources(Path project) throws IOException {
        Path language = Files.createDirectories(project.resolve("main/java/org/pnmimo/kernel"));
        for (String name : List.of("Lane", "Lanewise", "Scratch", "Matrix")) {
            Files.copy(KERNELS.resolve(name + ".java"), language.resolve(name + ".java"));
        }
        Files.createDirectories(project.resolve("build/c"));
        return Files.createDirectories(project.resolve("main/java/samples")).getParent();
    }

    private static void generateIn(Path project) throws IOException {
        Generate.run(
                project.resolve("main/java"),
                CLASS_PATH,
                project.resolve("twins"),
                project.resolve("c"),
                project.resolve("lib"),
                List.of());
    }

    private static List<String> methods(String prefix) throws IOException {
        return Stream.of(Files.readString(folder.resolve("twins/samples/" + prefix + "SampleKernels.java"))
                        .split("\n\n", -1))
                .map(String::strip)
                .toList();
    }
}
