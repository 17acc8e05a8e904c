package org.invoicerelay.console;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.invoicerelay.app.Relay;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.CustomerDetails;
import org.invoicerelay.monthend.CustomerGaps;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;

@Controller
@RequestMapping("/upload")
@Needs(Role.CLERK)
final class UploadPage {
    private final Relay relay;
    private final Uploads uploads;

    UploadPage(Relay relay, Uploads uploads) {
        this.relay = relay;
        this.uploads = uploads;
    }

    @GetMapping
    String form(Model model) {
        model.mergeAttributes(Map.of("typed", Map.of()))
                .addAttribute("profiles", relay.profiles().names())
                .addAttribute("accounts", relay.accounts().names());
        return "upload";
    }

    @PostMapping(consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    String receive(@RequestParam MultipartFile file, @RequestParam Map<String, String> fields, Model model)
            throws IOException {
        Map<String, String> defaults = new TreeMap<>(fields);
        defaults.entrySet()
                .removeIf(field -> field.getValue().isBlank()
                        || !List.of("provider", "currency", "due_days").contains(field.getKey()));
        try (InputStream content = file.getInputStream()) {
            Uploads.Upload upload = uploads.receive(
                    content,
                    requireNonNullElse(file.getOriginalFilename(), ""),
                    fields.getOrDefault("profile", ""),
                    defaults,
                    fields.containsKey("credit-notes"));
            uploads.requireNothingRealInARehearsal(upload);
            return "redirect:/upload/" + upload.id();
        } catch (Refusal e) {
            return form(model.addAttribute("problem", SettingLabels.atStartOf(e.message()))
                    .addAttribute("typed", fields));
        }
    }

    @GetMapping("/{id}")
    String review(
            @PathVariable UUID id,
            @RequestParam(defaultValue = "0") long skip,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model)
            throws IOException {
        // Back after Send comes here.
        Optional<Batch> sent = relay.ledger().batches().byOrigin(Uploads.CONSOLE, id.toString());
        if (sent.isPresent()) {
            return Pages.redirectTo(sent.get());
        }
        try (ReadBatch batch = uploads.read(uploads.find(id))) {
            model.addAttribute("id", id)
                    .addAttribute("file", batch.description())
                    .addAttribute("review", new Review(relay, batch, skip, me.terms(false)));
            return "review";
        } catch (Refusal e) {
            return canBeMatched(uploads.find(id))
                    ? "redirect:/upload/" + id + "/match"
                    : form(model.addAttribute("problem", e.message())
                            .addAttribute("typed", uploads.find(id).defaults()));
        }
    }

    /** False for what is no table at all. */
    private boolean canBeMatched(Uploads.Upload upload) {
        try {
            return upload.profile().isEmpty()
                    && uploads.match(upload, Map.of()).headings().size() > 1;
        } catch (Refusal e) {
            return false;
        }
    }

    @GetMapping("/{id}/customers")
    String customers(@PathVariable UUID id, Model model) throws IOException {
        return CustomersPage.ask(gapsOf(id), "/upload/" + id, "/upload/" + id + "/customers.csv", model);
    }

    @GetMapping("/{id}/customers.csv")
    void customersAsFile(@PathVariable UUID id, HttpServletResponse response) throws IOException {
        CustomerDetails.write(gapsOf(id).all(), Pages.sheet(response, "customers"));
    }

    private CustomerGaps gapsOf(UUID id) throws IOException {
        CustomerGaps gaps = new CustomerGaps(relay);
        try (ReadBatch batch = uploads.read(uploads.find(id))) {
            batch.forEach(gaps::add);
        }
        return gaps;
    }

    @PostMapping("/{id}")
    String confirm(
            @PathVariable UUID id,
            @RequestParam(defaultValue = "false") boolean allowLookAlikes,
            @RequestParam(required = false) @Nullable String seen,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model)
            throws IOException {
        try {
            return Pages.redirectTo(uploads.confirm(Uploads.CONSOLE, id, me.terms(allowLookAlikes), seen));
        } catch (Refusal e) {
            if (seen == null) {
                throw e;
            }
            return review(id, 0, me, model.addAttribute("problem", e.message()));
        }
    }
}
