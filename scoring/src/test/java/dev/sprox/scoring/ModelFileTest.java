package dev.sprox.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.sprox.scoring.internal.ModelFile;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.StoredLoss;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures must open for ever: never write them anew. Release 0.1.0 wrote version 1's. */
class ModelFileTest {
  private static final String TWEEDIE = "version2-tweedie.sprox";
  private static final String LABELS = "version2-labels.sprox";
  private static final double[] ONE = {1};

  @Test
  void versionOneTakesItsLinkAndParametersFromTheName() throws IOException {
    assertThat(Models.load(fixture("version1-capital-poisson.sprox")).predict(ONE))
        .isEqualTo(Math.exp(3));
    assertThat(parts("version1-huber.sprox").loss())
        .isEqualTo(new StoredLoss("huber", Link.IDENTITY, Map.of("huber-delta", 2.5e-4)));
    assertRefused(fixture("version1-unknown-loss.sprox"), "does not know the loss 'probit'");
  }

  @Test
  void versionTwoHoldsTheLinkAndTheParameters() throws IOException {
    assertThat(parts(TWEEDIE).loss())
        .isEqualTo(new StoredLoss("tweedie", Link.LOG, Map.of("tweedie-power", 1.25)));
    Predictor predictor = Models.load(fixture(TWEEDIE));
    assertThat(predictor.predict(new double[] {1, 2})).isEqualTo(Math.exp(0.5 - 4 + 0.25));
    assertThat(predictor.indexBase()).isOne();
    assertThat(predictor.columnNames()).containsExactly("age", "größe");
    assertThat(predictor.metadata()).isEqualTo(Map.of("label", "cost"));
    assertThat(predictor.training()).isEqualTo(Map.of("l2", "0.1"));
  }

  @Test
  void versionTwoHoldsLabelsWithTheirGapsAndFloats() throws IOException {
    assertThat(parts(LABELS).gaps()).containsExactly(1e-6, 0, Double.POSITIVE_INFINITY);
    Predictor predictor = Models.load(fixture(LABELS));
    assertThat(predictor.isMultiLabel()).isTrue();
    assertThat(predictor.columns()).isEqualTo(100_000);
    assertThat(predictor.classes()).containsExactly(3, 17, 40);
    assertThat(predictor.labelNames()).isEqualTo(Map.of(17.0, "sport"));
    double[] margins = new double[3];
    predictor.margins(new int[] {99_999, 7}, new double[] {1, 2}, 2, margins);
    assertThat(margins).containsExactly(2.0 * 0.1f + 1, 2, -4 + 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {TWEEDIE, LABELS})
  void whatWasReadIsWrittenAgainByteForByte(String name) throws IOException {
    assertThat(Models.bytes(parts(name))).isEqualTo(fixture(name));
  }

  @ParameterizedTest
  @ValueSource(strings = {TWEEDIE, LABELS})
  void everyCutAndAFlipInEveryByteAreRefused(String name) throws IOException {
    byte[] whole = fixture(name);
    for (int at = 0; at < whole.length; at++) {
      assertRefused(Arrays.copyOf(whole, at), at == 0 ? "is empty" : "is truncated");
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      assertRefused(flipped, "is damaged");
    }
  }

  @Test
  void aLossOfALaterReleaseScoresByItsLinkUnlessThatIsUnknownToo() throws IOException {
    StoredLoss later = new StoredLoss("inverse-gaussian", Link.LOG, Map.of());
    byte[] bytes = Models.bytes(Models.regression(later, 2, 1));
    assertThat(Models.load(bytes).predict(ONE)).isEqualTo(Math.exp(3));

    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("log")] = 'f';
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 24, bytes.length - 28);
    ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(bytes.length - 4, (int) checksum.getValue());
    assertRefused(bytes, "does not know the link 'fog'");
  }

  @Test
  void aPathThatFailsIsNamed(@TempDir Path folder) {
    Path missing = folder.resolve("missing");
    assertThatIOException()
        .isThrownBy(() -> Predictor.load(missing))
        .withMessage(missing + ": no such file");
    assertThatIOException()
        .isThrownBy(() -> Predictor.load(folder))
        .withMessage(folder + ": this is a folder, not a file");
  }

  private static void assertRefused(byte[] bytes, String cause) {
    assertThatIOException().isThrownBy(() -> Models.load(bytes)).withMessageContaining(cause);
  }

  private static ModelParts parts(String name) throws IOException {
    return ModelFile.read(new ByteArrayInputStream(fixture(name)));
  }

  private static byte[] fixture(String name) throws IOException {
    try (InputStream in = ModelFileTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }
}
