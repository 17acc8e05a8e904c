package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.BulkDecisions;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;

@Controller
@RequestMapping("/doubts")
final class DoubtsPage {
    private static final int PAGE = 200;
    private static final String ENTRIES = "entries for doubts";

    private final Relay relay;
    private final Engine engine;
    private final Uploads uploads;

    /** What a person has typed and ticked, which outlasts whichever button they press. */
    private record Entries(Map<String, String> typed, List<String> picked) {}

    DoubtsPage(Relay relay, Engine engine, Uploads uploads) {
        this.relay = relay;
        this.engine = engine;
        this.uploads = uploads;
    }

    static String whereToLook(Relay relay, Entry doubt) {
        return relay.accounts()
                .find(doubt.identity().account())
                .map(account -> Texts.of(
                        "doubts.where",
                        requireNonNull(account.baseUrl()).getHost(),
                        account.mapping().file().whereToLook().orElse(Texts.of("doubts.where.default"))))
                .orElse("");
    }

    @GetMapping
    String show(
            @RequestParam(required = false) @Nullable Integer decided,
            @RequestParam(defaultValue = "0") int passed,
            @RequestParam(defaultValue = "0") int withdrawn,
            @RequestParam(defaultValue = "") String batch,
            HttpSession session,
            Model model) {
        return page(
                session,
                model.addAttribute("decided", decided)
                        .addAttribute("passed", passed)
                        .addAttribute("withdrawn", withdrawn)
                        .addAttribute("batch", batch));
    }

    private String page(HttpSession session, Model model) {
        Entries entries =
                session.getAttribute(ENTRIES) instanceof Entries kept ? kept : new Entries(Map.of(), List.of());
        Map<String, List<Entry>> byAccount = relay.ledger().doubts().all(PAGE).stream()
                .collect(Collectors.groupingBy(doubt -> doubt.identity().account(), TreeMap::new, Collectors.toList()));
        Map<String, String> places = new HashMap<>();
        byAccount.forEach((account, doubts) -> places.put(account, whereToLook(relay, doubts.get(0))));
        model.addAttribute("byAccount", byAccount)
                .addAttribute("places", places)
                .addAttribute("count", relay.ledger().doubts().count())
                .addAttribute("most", PAGE)
                .addAttribute("typed", entries.typed)
                .addAttribute("picked", entries.picked);
        return "doubts";
    }

    @GetMapping("/all.csv")
    void download(HttpServletResponse response) throws IOException {
        BulkDecisions.write(relay.ledger(), Pages.sheet(response, "doubts"));
    }

    /** @param pick each as its id and the attempts that the page showed; a second click must not resend what the first one sent */
    @Needs(Role.CLERK)
    @PostMapping
    String decide(
            @RequestParam(defaultValue = "delivered") String word,
            @RequestParam(defaultValue = "") List<String> pick,
            @RequestParam Map<String, String> form,
            Principal person,
            HttpSession session,
            Model model) {
        session.setAttribute(ENTRIES, new Entries(form, pick));
        try {
            List<Interventions.Resolution> decisions =
                    word.equals("delivered") ? found(form) : notThere(word, pick, form);
            if (decisions.isEmpty()) {
                throw new Refusal(
                        word.equals("delivered")
                                ? Texts.of("doubts.there.noId")
                                : Texts.of("doubts.absent.noneTicked"));
            }
            return redirectWith(new BulkDecisions(relay, engine, person.getName()).apply(decisions));
        } catch (Refusal e) {
            return page(session, model.addAttribute("problem", e.message()));
        }
    }

    private String redirectWith(BulkDecisions.Result result) {
        return "redirect:/doubts?decided=" + result.decided()
                + (result.passedOver() == 0 ? "" : "&passed=" + result.passedOver())
                + result.withdrawn().stream()
                        .findFirst()
                        .flatMap(first -> relay.ledger().batches().byId(first.batchId()))
                        .map(batch -> "&withdrawn=" + result.withdrawn().size() + "&batch=" + batch.name())
                        .orElse("");
    }

    private List<Interventions.Resolution> found(Map<String, String> form) {
        return form.entrySet().stream()
                .filter(field ->
                        field.getKey().startsWith("id-") && !field.getValue().isBlank())
                .map(field -> new Interventions.Resolution(
                        doubt(field.getKey().substring("id-".length())).identity(),
                        field.getValue().strip()))
                .toList();
    }

    private List<Interventions.Resolution> notThere(String word, List<String> pick, Map<String, String> form) {
        if (!form.containsKey("sure")) {
            throw new Refusal(Texts.of("doubts.absent.unconfirmed"));
        }
        return pick.stream()
                .map(one -> {
                    String id = one.replaceFirst("-.*", "");
                    Entry doubt = doubt(id);
                    String name = Words.quote(doubt.identity().reference());
                    if (!form.getOrDefault("id-" + id, "").isBlank()) {
                        throw new Refusal(Texts.of("doubts.absent.hasId", name));
                    } else if (!one.equals(id + "-" + doubt.progress().attempts())) {
                        throw new Refusal(Texts.of("doubts.absent.stale", name));
                    }
                    return Interventions.Resolution.of(
                            doubt.identity(),
                            word.equals("resend") ? Interventions.Word.RESEND : Interventions.Word.DROP);
                })
                .toList();
    }

    private Entry doubt(String id) {
        return Optional.of(id)
                .filter(digits -> digits.matches("\\d{1,18}"))
                .flatMap(digits -> relay.ledger().documents().byId(Long.parseLong(digits)))
                .orElseThrow(Pages::notFound);
    }

    @Needs(Role.CLERK)
    @PostMapping(path = "/file", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    String decideByFile(@RequestParam MultipartFile file, Principal person, HttpSession session, Model model)
            throws IOException {
        try {
            return redirectWith(uploads.use(
                    file.getInputStream(),
                    path -> new BulkDecisions(relay, engine, person.getName())
                            .apply(path, requireNonNullElse(file.getOriginalFilename(), ""))));
        } catch (Refusal e) {
            return page(session, model.addAttribute("problem", e.message()));
        }
    }
}
