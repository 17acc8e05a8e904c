package org.invoicerelay.app;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.RouteNames;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Puts a prefix before the bundle's names in a route file. They are those that the packed files use; any other is the host's. */
final class Prefixing {
    private static final Pattern IN_A_URI =
            Pattern.compile("(direct|timer|bean):(?://)?([^?]+).*|#(?:bean:)?(.+)|(ledger|home|sftp-[^:]+):.*");
    private static final Set<String> HAVE_IDS = Set.of("route", "routeTemplate", "routeConfiguration");

    private final String prefix;
    private final Set<String> ours = new HashSet<>();

    /** @param offset where the name starts in the scalar's value */
    private record Mention(String kind, String name, ScalarNode scalar, int offset) {
        String key() {
            return kind + " " + name;
        }
    }

    Prefixing(RouteNames names, Collection<String> accounts, Collection<String> sources) {
        this.prefix = names.prefix();
        for (String file : Bundle.listPacked("routes/*.yaml")) {
            for (Mention mention : mentionsIn(Bundle.findPacked(file).orElseThrow())) {
                ours.add(mention.key());
                accounts.forEach(account -> ours.add(mention.key().replace("{{account}}", account)));
                sources.forEach(source -> ours.add(mention.key().replace("{{source}}", source)));
            }
        }
    }

    /** The lines stay where they are, so that errors still point at them. */
    String apply(String yaml) {
        StringBuilder text = new StringBuilder(yaml);
        mentionsIn(yaml).stream()
                .filter(mention -> ours.contains(mention.key()))
                // An alias is the node of its anchor, and so is met again.
                .distinct()
                .sorted(Comparator.comparingInt(
                        mention -> -mention.scalar.getStartMark().getIndex()))
                .forEach(mention -> {
                    String value = mention.scalar.getValue();
                    int end = yaml.offsetByCodePoints(
                            0, mention.scalar.getEndMark().getIndex());
                    text.insert(
                            yaml.lastIndexOf(
                                    value.substring(mention.offset).strip(),
                                    end - value.strip().length() + mention.offset),
                            prefix);
                });
        return text.toString();
    }

    private static List<Mention> mentionsIn(String yaml) {
        List<Mention> mentions = new ArrayList<>();
        collect(new Yaml(new LoaderOptions()).compose(new StringReader(yaml)), "", "", mentions);
        return mentions;
    }

    private static void collect(@Nullable Node node, String parent, String key, List<Mention> mentions) {
        if (node instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                collect(
                        entry.getValueNode(),
                        key,
                        entry.getKeyNode() instanceof ScalarNode name ? name.getValue() : "",
                        mentions);
            }
        } else if (node instanceof SequenceNode sequence) {
            sequence.getValue().forEach(item -> collect(item, parent, key, mentions));
        } else if (node instanceof ScalarNode scalar) {
            mentionIn(scalar, parent, key).ifPresent(mentions::add);
        }
    }

    private static Optional<Mention> mentionIn(ScalarNode scalar, String parent, String key) {
        String value = scalar.getValue();
        Matcher uri = IN_A_URI.matcher(value);
        if (key.equals("id") && HAVE_IDS.contains(parent)) {
            return Optional.of(new Mention(parent, value, scalar, 0));
        } else if (key.equals("routeConfigurationId") || key.equals("routeTemplateRef")) {
            return Optional.of(new Mention(key.replaceFirst("(Id|Ref)$", ""), value, scalar, 0));
        } else if (Set.of("ref", "objectMapper", "marshallerFactoryRef").contains(key)
                || (key.equals("name") && parent.equals("beans"))) {
            return Optional.of(new Mention("bean", value, scalar, 0));
        } else if (!uri.matches()) {
            return Optional.empty();
        }
        int group = uri.group(2) != null ? 2 : uri.group(3) != null ? 3 : 4;
        String kind = group == 2 ? uri.group(1) : group == 3 ? "bean" : "component";
        return Optional.of(new Mention(kind, uri.group(group), scalar, uri.start(group)));
    }
}
