package org.invoicerelay.console;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rewords what messages advise for the command line into what can be done on a page. */
final class Advice {
    private static final List<Map.Entry<Pattern, String>> REWORDINGS = Stream.of(
                    List.of(
                            "(?s)\\.? Nothing was resolved\\. If you are sure, add --force\\.",
                            ". Nothing was decided."),
                    List.of(
                            "; [^;]*--allow-look-alikes",
                            "; if it is a bill of its own, upload it again and tick the box for look-alikes"),
                    List.of("first run: resolve .* --undo", "first take that decision back on its page"),
                    List.of("\\(resolve --undo takes that back\\)", "(that can be taken back on its page)"),
                    List.of(
                            "resolve --resend goes on from there, or remove it at the provider and resolve --drop",
                            "sending it again goes on from there; or remove it at the provider and leave it unsent"),
                    List.of("resolve --delivered \\S+ finishes it", "marking it as delivered finishes it"),
                    List.of("see status, then resolve", "decide that one first"),
                    List.of("(then|and then) resolve\\b", "$1 decide"),
                    List.of("run: account resume \\S+", "resume it under Accounts"),
                    List.of(
                            "in the row, in a profile or with --set provider=NAME",
                            "in the row, or choose one when you upload"),
                    List.of(" (is not an account|is no longer) in relay\\.yaml", " $1 here"),
                    List.of(
                            "(?s)(If the books are the same|If it was renamed|To have their documents count again|Put the right ledger in place).*",
                            "Whoever runs the server must put this right."),
                    List.of(
                            "(map (it|that column)|Rename it, or list it under ignore|set [\\w-]+(: buddhist| to percent or fraction)?|name the charset) in a profile(, or list it under ignore)?",
                            "say so under Match the columns"),
                    List.of("\\. Name the columns reference.*profile suggest\\)", ""),
                    List.of("^--set: |^correction of ", ""),
                    List.of("what check prints", "the sum"),
                    List.of("\\bin_doubt\\b", "in doubt"))
            .map(pair -> Map.entry(Pattern.compile(pair.get(0)), pair.get(1)))
            .toList();

    private Advice() {}

    static String forConsole(String message) {
        String plain = message;
        for (Map.Entry<Pattern, String> rewording : REWORDINGS) {
            plain = rewording.getKey().matcher(plain).replaceAll(rewording.getValue());
        }
        return plain;
    }
}
