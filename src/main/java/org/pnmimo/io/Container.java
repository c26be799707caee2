package org.pnmimo.io;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A file format's view of one open file. Only the arrays that are asked for need to make sense. */
interface Container {
    /** The arrays' names; none if the file is one array without a name. */
    List<String> names();

    /** The array with one of {@link #names}. */
    StoredArray array(String name) throws IOException;

    /** The file's content as one array, if it can be taken so. */
    default Optional<StoredArray> whole() throws IOException {
        return names().size() == 1 ? Optional.of(array(names().getFirst())) : Optional.empty();
    }

    /** A file that is one array. */
    record Single(StoredArray only) implements Container {
        @Override
        public List<String> names() {
            return List.of();
        }

        @Override
        public StoredArray array(String name) {
            return only;
        }

        @Override
        public Optional<StoredArray> whole() {
            return Optional.of(only);
        }
    }
}
