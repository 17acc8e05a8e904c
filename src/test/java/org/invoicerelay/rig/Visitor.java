package org.invoicerelay.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.CookieManager;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.regex.Pattern;

/** An HTTP client that keeps cookies and follows no redirect. */
public final class Visitor {
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();
    private final String site;

    public Visitor(String site) {
        this.site = site;
    }

    public HttpResponse<String> send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(site).resolve(path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        return client.sendAsync(
                        (headers.length == 0 ? request : request.headers(headers)).build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public HttpResponse<String> get(String path) {
        return send("GET", path, "", "Accept", "text/html, */*");
    }

    public HttpResponse<String> api(String method, String path, String body) {
        return send(method, path, body, "Authorization", "Bearer " + Rig.TOKEN, "Content-Type", "text/csv");
    }

    /** Posts a form with a valid CSRF token. */
    public HttpResponse<String> post(String path, String fields) {
        return send(
                "POST",
                path,
                "_csrf=" + csrfToken() + "&" + fields,
                "Content-Type",
                "application/x-www-form-urlencoded");
    }

    public HttpResponse<String> upload(String name, String content) {
        return upload("/upload", name, content);
    }

    public HttpResponse<String> upload(String path, String name, String content) {
        String body = "--cut\r\nContent-Disposition: form-data; name=\"_csrf\"\r\n\r\n" + csrfToken()
                + "\r\n--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"" + name + "\"\r\n\r\n"
                + content + "\r\n--cut--\r\n";
        return send("POST", path, body, "Content-Type", "multipart/form-data; boundary=cut", "Accept", "text/html");
    }

    public String signIn(String password) {
        return signIn("Ada", password);
    }

    public String signIn(String name, String password) {
        return location(post("/login", "username=" + name + "&password=" + URLEncoder.encode(password, UTF_8)));
    }

    /** The path and query that a reply redirects to. */
    public static String location(HttpResponse<String> reply) {
        return reply.headers().firstValue("Location").orElse("").replaceFirst("^http://[^/]+", "");
    }

    private String csrfToken() {
        return field(get("/login").body(), "_csrf");
    }

    /** The value of a page's first field of this name. */
    public static String field(String html, String name) {
        return Pattern.compile("name=\"" + name + "\" value=\"([^\"]+)")
                .matcher(html)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
