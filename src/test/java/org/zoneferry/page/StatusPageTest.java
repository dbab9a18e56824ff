package org.zoneferry.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class StatusPageTest extends ServerTest {
  private static final String NAMES = ".zones tbody a";
  private static final String SERIAL_HERE = ".here b";

  private static Browser browser;

  private TestServer server;

  @BeforeAll
  static void startBrowser(@TempDir Path profile) throws IOException {
    browser = new Browser(profile);
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void prepareServer() {
    server = server("server");
    server.write(
        "example.com.zone", zone(1, "www A 203.0.113.1", "$GENERATE 1-20 host$ A 203.0.113.$"));
    server.configure("zones: [{files: '*.zone', guard: {max-shrink: 30%}}]");
  }

  @AfterEach
  void leavePage() {
    browser.open("about:blank");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void listsProblemsFirstAndFiltersByState() {
    server.write("z.example.zone", "www A not-an-address\n");
    server.start();
    open("");

    awaitNames("z.example", "example.com");
    browser.awaitText("h1", "1 of 2 zones needs attention");
    browser.awaitText(".why", "not-an-address");

    browser.click(".filters [data-key=OK]");
    awaitNames("example.com");
  }

  @Test
  void showsATransferUnderWayAndCancelsIt() throws IOException {
    ScriptedPrimary primary = stopLater(new ScriptedPrimary());
    primary
        .offer(1, List.of(List.of(primary.soa(1), "www A 192.0.2.1"), ScriptedPrimary.STALL))
        .start();
    server.start("zones: [{name: slow.example, primaries: '%s'}]".formatted(primary.address()));
    open("");
    browser.awaitText(".why", "AXFR from " + primary.address() + ": 2 records");

    browser.click(NAMES);
    browser.awaitText("#zone", "Reading AXFR from " + primary.address());
    browser.click("[data-action=cancel]");
    enterToken(server.token());
    browser.awaitText("#outcome", "Cancelled while reading");
  }

  @Test
  void findsAndShowsAnInternationalNameBothWays() {
    server.write("xn--bcher-kva.example.zone", zone(1));
    server.start();
    open("");
    browser.awaitText("h1", "2 zones");

    browser.press("/BÜCH");
    awaitNames("bücher.example (xn--bcher-kva.example)");
  }

  @Test
  void editsRecordsAfterShowingWhatWouldChange() {
    server.start("zones: [{files: '*.zone', serial: auto}]");
    open("#zone=example.com.");
    browser.click("[data-action=edit]");
    browser.click("#edit-add");
    browser.press("www 60 TXT <b>new</b>");
    browser.click("#edit-delete");
    browser.press("www BOGUS");
    browser.click("#confirm-dialog [value=ok]");
    enterToken(server.token());
    browser.awaitText("#confirm-dialog", "is not a record type");

    browser.script("document.getElementById('edit-delete').value = 'www A'");
    browser.click("#confirm-dialog [value=ok]");
    browser.awaitText("#confirm-dialog ins:last-child", "<b>new</b>");
    assertThat(server.dig.serial("example.com")).isOne();
    browser.click("#confirm-dialog [value=ok]");
    browser.awaitText("#outcome", "Serial 2 is served");
    assertThat(server.dig.answers("www.example.com", "A")).isEmpty();
  }

  @Test
  void checksTheDelegationIfThereIsAResolver() {
    server.write(
        "hints", ". 60 NS root.test.\nroot.test. 60 A 127.0.0.1\n"); // which may not be asked
    server.start("resolver: {boot-file: hints}\nzones: [{files: '*.zone'}]");
    open("#zone=example.com.");
    browser.click("[data-action=delegation]");
    enterToken(server.token());
    browser.awaitText(".delegation", "the parent cannot be asked");
  }

  @Test
  void searchesAndTurnsPages() {
    IntStream.range(100, 160).forEach(i -> server.write("z" + i + ".example.zone", zone(1)));
    server.start();
    open("");
    browser.awaitText(".pager", "1–50 of 61");
    assertThat(browser.texts(NAMES)).hasSize(50);

    browser.click("[data-action=next]");
    browser.awaitText(".pager", "51–61 of 61");
    assertThat(browser.texts(NAMES)).hasSize(11).endsWith("z159.example");

    browser.press("/Z107");
    awaitNames("z107.example");
    browser.press("x");
    browser.awaitText("#zones", "No zone matches");
  }

  @Test
  void updatesLiveWithoutTakingFocusOrSelection() {
    server.write("z.example.zone", zone(1));
    server.start();
    open("");
    awaitNames("example.com", "z.example");
    browser.script(
        "const link = document.querySelectorAll(arguments[0])[1]; link.focus(); getSelection().selectAllChildren(link)",
        NAMES);

    server.write("z.example.zone", "broken\n");
    server.cli("reload", "z.example");

    awaitNames("z.example", "example.com");
    assertThat(browser.focusedText()).isEqualTo("z.example");
    assertThat(browser.script("return getSelection().toString()").asText()).isEqualTo("z.example");
  }

  @Test
  void saysWhenTheServerIsGoneAndRecovers() {
    server.start();
    open("");
    awaitNames("example.com");

    server.close();
    browser.awaitText("#notices", "does not answer");

    server.start();
    browser.awaitText("#connection", "Live");
    assertThat(browser.texts("#notices .notice")).isEmpty();
  }

  @Test
  void drawsAZonesPeersAndTimersAndFitsAPhone() {
    TestServer primary = server("primary");
    primary.write("zone", zone(7));
    primary.start("zones: [{name: example.org, file: zone, allow-transfer: 127.0.0.1}]");
    String silent = "127.0.0.1:" + Ports.free();
    server.start(
        "zones: [{name: example.org, primaries: '%s', notify: '%s'}]"
            .formatted(primary.address(), silent));
    open("#zone=example.org");

    browser.awaitText(".upstream", primary.address(), "answering");
    browser.awaitText(".here", "2 records", "AXFR");
    browser.awaitText(".downstream", silent, "behind");
    browser.awaitText(".timeline", "Last good check", "Next check", "Expires", "in 24 h");
    assertThat(browser.texts(".flow b")).containsExactly("7", "7", "–");

    browser.devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 390, "height", 800, "deviceScaleFactor", 1, "mobile", true));
    try {
      assertThat(browser.script("return document.documentElement.scrollWidth").asInt())
          .isLessThanOrEqualTo(390);
    } finally {
      browser.devTools("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void findsAZoneByANameInItAndNamesItsFile() {
    server.write("com.zone", zone(1));
    server.write("ample.com.zone", zone(1));
    server.start();
    open("");
    awaitNames("com", "ample.com", "example.com");
    browser.press("/www.Example.com");
    awaitNames("example.com");

    browser.click(NAMES);
    browser.awaitText(".upstream", server.folder.resolve("example.com.zone").toString());
    browser.awaitText(".here", "serial 1");
  }

  @Test
  void aPhoneStillShowsTheRoleTheServerAndWhatTheNumberIs() {
    server.start();
    browser.devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 390, "height", 800, "deviceScaleFactor", 1, "mobile", true));
    try {
      open("");
      awaitNames("example.com");
      assertThat(browser.script("return document.body.innerText").asText())
          .contains("primary", "127.0.0.1:" + server.adminPort);
      String label =
          "return getComputedStyle(document.querySelector('td.serial'), '::before').content";
      assertThat(browser.script(label).asText()).contains("serial");
      assertThat(browser.script("return document.documentElement.scrollWidth").asInt())
          .isLessThanOrEqualTo(390);
    } finally {
      browser.devTools("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void showsMarkupInNamesAndDataAsText() {
    String name = "<i>&zone=x#.example";
    String markup = "</pre><img src=x><script>document.title=1</script>";
    server.write("odd", zone(1));
    server.start("zones: [{name: '" + name + "', file: odd}]");
    server.write("odd", zone(2, "www TXT \"" + markup + "\""));
    server.must("reload", name);
    open("");
    awaitNames(name);

    browser.click(NAMES);
    browser.awaitText("h1", name);
    browser.click("[data-action=diff]");
    enterToken(server.token());

    browser.awaitText(".diff ins", markup);
    assertThat(
            browser
                .script("return document.querySelectorAll('main :is(i, u, img, script)').length")
                .asInt())
        .isZero();
  }

  @Test
  void isUsableByKeyboardAlone() {
    server.write("example.net.zone", zone(1));
    server.start();
    open("");
    awaitNames("example.com", "example.net");
    browser.press("/net");
    awaitNames("example.net");

    browser.press(Browser.DOWN + Browser.ENTER);
    browser.awaitText("h1:focus", "example.net");
    server.write("example.net.zone", zone(2));
    browser.press(Browser.TAB + Browser.ENTER);
    enterToken(server.token());

    browser.awaitText(SERIAL_HERE, "2");
    assertThat(browser.focusedText()).isEqualTo("Refresh");
    browser.press(Browser.ESCAPE);
    awaitNames("example.net");
  }

  @Test
  void approvesAndRollsBackOnlyWithTheRightToken() {
    server.start();
    hold(2);
    open("#zone=example.com");
    browser.awaitText(".notice.hold", "Serial 2 is held");

    browser.click("[data-action=approve]");
    enterToken("wrong");
    browser.awaitText("#token-error", "refused");
    enterToken(server.token());
    browser.awaitText("#confirm-dialog", "21 removed", "host20.example.com.");
    server.dig.awaitSerial("example.com", 1);
    browser.click("#confirm-dialog .primary");
    server.dig.awaitSerial("example.com", 2);

    browser.click("[data-action=rollback][data-serial='1']");
    browser.click("#confirm-dialog[open] .primary");
    browser.awaitText(".history", "rollback to 1");
    assertThat(browser.texts(SERIAL_HERE)).containsExactly("3");
    assertThat(server.dig.answers("www.example.com", "A")).containsExactly("203.0.113.1");
  }

  @Test
  void doesNotApproveAVersionThatWasNotShown() {
    server.start();
    hold(2);
    open("#zone=example.com");
    browser.click("[data-action=approve]");
    enterToken(server.token());
    browser.awaitText("#confirm-dialog", "Publish serial 2");

    hold(3);
    browser.click("#confirm-dialog .primary");

    browser.awaitText("#outcome", "Serial 3 is held now, not 2");
    server.dig.awaitSerial("example.com", 1);
  }

  @Test
  void asksForTheTokenWhereEvenTheStatusNeedsIt() throws IOException {
    String config = Files.readString(server.configFile());
    server.write(
        "zoneferry.yaml",
        config.replace("127.0.0.1:" + server.adminPort, "0.0.0.0:" + server.adminPort));
    server.start();
    open("");

    enterToken(server.token());
    awaitNames("example.com");

    browser.open("about:blank");
    open("");
    awaitNames("example.com");
    assertThat(browser.script("return localStorage.length + document.cookie.length").asInt())
        .isZero();

    browser.click("#lock");
    browser.awaitText("#connection", "Locked");
    assertThat(browser.texts(NAMES)).isEmpty();
  }

  @Test
  void showsWhoIsAskingOnceItHasTheToken() {
    server.write("quiet.example.zone", zone(1));
    server.start();
    IntStream.range(0, 30).forEach(i -> server.dig.ask("www.example.com", "A"));
    server.dig.ask("quiet.example", "MX");
    open("");
    browser.click("#to-queries");
    browser.awaitText("#queries", "needs the admin token");
    browser.click("[data-action=unlock]");
    enterToken(server.token());

    browser.awaitText("[data-key=clients] li", "127.0.0.1", "31");
    assertThat(browser.texts("[data-key=zones] a")).containsExactly("example.com", "quiet.example");
    assertThat(heightOf("path.requests")).isPositive();
    assertThat(heightOf("path.errors")).isZero();

    IntStream.range(0, 30).forEach(i -> server.dig.ask("example.org", "A"));
    browser.awaitText("[data-key=rcodes] li", "REFUSED");
    eventually(() -> assertThat(heightOf("path.errors")).isPositive());

    browser.click("#queries [data-key=zones] a");
    browser.awaitText("#zone h1", "example.com");
  }

  private static double heightOf(String shape) {
    return browser
        .script("return document.querySelector(arguments[0]).getBBox().height", shape)
        .asDouble();
  }

  private void open(String fragment) {
    browser.open("http://127.0.0.1:" + server.adminPort + "/" + fragment);
  }

  private void hold(int serial) {
    server.write("example.com.zone", zone(serial));
    assertThat(server.cli("reload", "example.com").exitCode()).isEqualTo(1);
  }

  private static void enterToken(String token) {
    browser.awaitText("#token-dialog", "Admin token");
    browser.press(token + Browser.ENTER);
  }

  private static void awaitNames(String... names) {
    eventually(() -> assertThat(browser.texts(NAMES)).containsExactly(names));
  }
}
