package org.pnmimo.capi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.CHeader;
import org.pnmimo.Matches;

/** What can be checked without a C compiler. The rest is in native/test. */
class ExportsTest {
    @Test
    void javaAndPythonLayOutTheStructsAsTheHeaderDoes() throws IOException {
        assertSameFields("pnmimo_options", "_Options", Options.FIELDS);
        assertSameFields("pnmimo_batch", "_Batch", Batch.FIELDS);
    }

    @Test
    void anErrorBecomesACodeAndAMessageThatFitsItsBuffer() throws IOException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment buffer = arena.allocate(4096);
            Exports.Operation failing = (_, _) -> {
                throw new StackOverflowError("x".repeat(2000));
            };
            int result = Exports.guarded(failing, 0, 0, buffer.address());
            assertThat(CHeader.read().constants()).contains("PNMIMO_ERROR_INTERNAL = " + result);
            assertThat(buffer.getString(0)).contains("StackOverflowError").hasSize(1023);
        }
    }

    private static void assertSameFields(String struct, String pythonClass, List<String> java) throws IOException {
        List<String> fields = CHeader.read().fields(struct);
        assertThat(fields)
                .as("of eight bytes")
                .allMatch(field -> field.matches("(size_t |int64_t |double |.*\\*)\\w+"));
        assertThat(fields).map(field -> field.replaceAll(".*[ *]", "")).isEqualTo(java);
        String module = Files.readString(Path.of("native/python/pnmimo.py"));
        String python = Matches.all("class " + pythonClass + "([^]]+)", module).getFirst();
        assertThat(Matches.all("\"(\\w+)\"", python)).isEqualTo(java);
    }
}
