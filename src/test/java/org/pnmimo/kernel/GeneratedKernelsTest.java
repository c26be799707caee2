package org.pnmimo.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.attribute.CodeAttribute;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Precision;

class GeneratedKernelsTest {
    private static final int HOTSPOT_HUGE_METHOD_BYTES = 8000;

    @ParameterizedTest
    @CsvSource({
        "SCALAR, DOUBLE, Scalar",
        "SCALAR, SINGLE, ScalarSingle",
        "VECTOR, DOUBLE, Vector|Maskless",
        "VECTOR, SINGLE, VectorSingle"
    })
    void aBackEndRunsItsOwnTwins(Backend backend, Precision precision, String prefix) {
        Kernels kernels = Kernels.of(backend, precision);
        assertThat(kernels.paths().getClass().getSimpleName()).matches("(" + prefix + ")PathKernels");
        assertThat(kernels.widened().linear().getClass().getSimpleName())
                .matches("(" + prefix.replace("VectorSingle", "WideSingle") + ")LinearKernels");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Scalar", "ScalarSingle", "Vector", "VectorSingle", "Maskless", "WideSingle"})
    void noTwinHasAMethodTooLongToCompile(String prefix) throws IOException {
        List<Class<?>> twins = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java/org/pnmimo/kernel"))) {
            for (Path file : files.toList()) {
                String name = "org.pnmimo.kernel." + file.getParent().getFileName() + "." + prefix
                        + file.getFileName().toString().replace(".java", "");
                Optional.ofNullable(Class.forName(Kernels.class.getModule(), name))
                        .ifPresent(twins::add);
            }
        }
        assertThat(twins).hasSizeGreaterThan(8);
        for (Class<?> twin : twins) {
            assertThat(codeLengths(twin))
                    .as(twin.getName())
                    .isNotEmpty()
                    .allMatch(bytes -> bytes < HOTSPOT_HUGE_METHOD_BYTES);
        }
    }

    private static List<Integer> codeLengths(Class<?> type) throws IOException {
        try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".class")) {
            return ClassFile.of().parse(in.readAllBytes()).methods().stream()
                    .flatMap(method -> method.code().stream())
                    .map(code -> ((CodeAttribute) code).codeLength())
                    .toList();
        }
    }
}
