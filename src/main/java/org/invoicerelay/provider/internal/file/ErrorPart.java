package org.invoicerelay.provider.internal.file;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One entry of {@code errors}: the replies that it matches, and their verdict. */
public record ErrorPart(
        List<String> status,
        Map<String, List<String>> when,
        Optional<String> matches,
        String verdict,
        Optional<String> message,
        Optional<String> advice,
        String waitFor,
        Optional<String> defaultWait,
        Optional<String> id) {}
