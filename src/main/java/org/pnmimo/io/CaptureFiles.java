package org.pnmimo.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a capture's arrays are. A file for one array overrides that array in {@code capture}. */
public record CaptureFiles(
        @Nullable Path capture,
        @Nullable Path channel,
        @Nullable Path received,
        @Nullable Path sent,
        @Nullable Path priors) {
    /** Refuses files that cannot give both H and y. */
    public CaptureFiles {
        if (capture == null && (channel == null || received == null)) {
            throw new IllegalArgumentException("give a capture file, or both --channel and --received");
        }
    }

    /** The files that were given. */
    public List<Path> all() {
        return Stream.of(capture, channel, received, sent, priors)
                .filter(Objects::nonNull)
                .toList();
    }
}
