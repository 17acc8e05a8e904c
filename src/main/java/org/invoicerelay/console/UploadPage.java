package org.invoicerelay.console;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.invoicerelay.app.Relay;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.support.Refusal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;

@Controller
@RequestMapping("/upload")
final class UploadPage {
    private final Relay relay;
    private final Uploads uploads;

    UploadPage(Relay relay, Uploads uploads) {
        this.relay = relay;
        this.uploads = uploads;
    }

    @GetMapping
    String form(Model model) {
        model.addAttribute("profiles", relay.profiles().names())
                .addAttribute("accounts", relay.accounts().names());
        return "upload";
    }

    @PostMapping
    String receive(@RequestParam MultipartFile file, @RequestParam Map<String, String> fields, Model model)
            throws IOException {
        Map<String, String> defaults = new TreeMap<>(fields);
        defaults.entrySet()
                .removeIf(field -> field.getValue().isBlank()
                        || !List.of("provider", "currency", "due_days").contains(field.getKey()));
        try (InputStream content = file.getInputStream()) {
            return "redirect:/upload/"
                    + uploads.receive(
                                    content,
                                    requireNonNullElse(file.getOriginalFilename(), ""),
                                    fields.getOrDefault("profile", ""),
                                    defaults)
                            .id();
        } catch (Refusal e) {
            return form(model.addAttribute("problem", e.getMessage()));
        }
    }

    @GetMapping("/{id}")
    String review(@PathVariable UUID id, @RequestParam(defaultValue = "0") long skip, Model model) throws IOException {
        try (ReadBatch batch = uploads.read(uploads.find(id))) {
            model.addAttribute("id", id)
                    .addAttribute("file", batch.description())
                    .addAttribute("review", new Review(relay, batch, skip));
            return "review";
        } catch (Refusal e) {
            return form(model.addAttribute("problem", e.getMessage()));
        }
    }

    @PostMapping("/{id}")
    String confirm(
            @PathVariable UUID id, @RequestParam(defaultValue = "false") boolean allowLookAlikes, Principal person)
            throws IOException {
        return Pages.redirectTo(uploads.confirm(
                Uploads.CONSOLE, id, new Admission.Terms(person.getName(), allowLookAlikes, List.of())));
    }
}
