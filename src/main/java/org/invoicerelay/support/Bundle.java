package org.invoicerelay.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** The files packed into the jar (routes, mappings, samples). A file of the same name in the home folder wins. */
public record Bundle(Path home) {

    public Optional<String> find(String name) {
        Path override = home.resolve(name);
        try (InputStream in = Files.isRegularFile(override)
                ? Files.newInputStream(override)
                : Bundle.class.getClassLoader().getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new Refusal(name + " cannot be read: " + Words.cause(e), e);
        }
    }

    public String read(String name) {
        return find(name).orElseThrow(() -> new Refusal(name + " is missing"));
    }

    /** The names that match a pattern such as {@code routes/*.yaml}, packed or in the home folder, sorted. */
    public SortedSet<String> list(String pattern) {
        String folder = pattern.substring(0, pattern.indexOf('/') + 1);
        SortedSet<String> names = listPacked(pattern);
        try {
            if (Files.isDirectory(home.resolve(folder))) {
                PathMatcher matcher = home.getFileSystem().getPathMatcher("glob:" + pattern);
                try (Stream<Path> files = Files.walk(home.resolve(folder), FileVisitOption.FOLLOW_LINKS)) {
                    files.map(home::relativize)
                            .filter(matcher::matches)
                            .forEach(file -> names.add(file.toString().replace('\\', '/')));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return names;
    }

    public static SortedSet<String> listPacked(String pattern) {
        String folder = pattern.substring(0, pattern.lastIndexOf('/', pattern.indexOf('*')) + 1);
        SortedSet<String> names = new TreeSet<>();
        try {
            for (Resource packed : new PathMatchingResourcePatternResolver(Bundle.class.getClassLoader())
                    .getResources("classpath*:" + pattern)) {
                String url = packed.getURL().toString();
                names.add(url.substring(url.lastIndexOf(folder)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return names;
    }
}
