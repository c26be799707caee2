package org.pnmimo.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.attribute.CodeAttribute;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pnmimo.model.Backend;

class GeneratedKernelsTest {
    private static final int HOTSPOT_HUGE_METHOD_BYTES = 8000;

    @ParameterizedTest
    @EnumSource(names = {"SCALAR", "VECTOR"})
    void aBackEndRunsItsOwnTwinsAndNoneIsTooLongToCompile(Backend backend) throws Exception {
        Kernels kernels = Kernels.of(backend);
        for (RecordComponent subject : Kernels.class.getRecordComponents()) {
            if (subject.getType().getSimpleName().endsWith("Kernels")) {
                Class<?> twin = subject.getAccessor().invoke(kernels).getClass();
                assertThat(twin.getSimpleName())
                        .matches((backend == Backend.SCALAR ? "Scalar" : "(Vector|Maskless)")
                                + subject.getType().getSimpleName());
                assertThat(codeLengths(twin)).isNotEmpty().allMatch(bytes -> bytes < HOTSPOT_HUGE_METHOD_BYTES);
            }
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
