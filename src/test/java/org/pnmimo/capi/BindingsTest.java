package org.pnmimo.capi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.pnmimo.CHeader;

/** The C headers are the one source of the structs. What is printed from them is checked in, so that no build needs C. */
class BindingsTest {
    @Test
    void javasBindingsAreThoseOfTheHeaders() throws IOException {
        CHeader headers = CHeader.read("native/include/pnmimo.h", "native/src/jvm.h", "native/src/message.h");
        assertCurrent("src/main/java/org/pnmimo/capi/Header.java", Bindings.java(headers));
    }

    @Test
    void pythonsBindingsAreThoseOfTheHeader() throws IOException {
        assertCurrent("native/python/pnmimo/_header.py", Bindings.python(CHeader.read()));
    }

    @Test
    void aFieldThatIsNotOfEightBytesIsRefused() {
        for (String field : new String[] {"int32_t count", "float gain", "double *a, *b", "double pair[2]"}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Bindings.java(new CHeader("struct s { " + field + "; }")))
                    .withMessageContaining(field);
        }
    }

    private static void assertCurrent(String path, String expected) throws IOException {
        if (Boolean.getBoolean("pnmimo.bindings.update")) {
            Files.writeString(Path.of(path), expected);
        }
        assertThat(Path.of(path))
                .as("after a change of the header, run: " + Bindings.COMMAND)
                .hasContent(expected);
    }
}
