package dev.sprox.data;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class GzipTest {
  @Test
  void optionalHeaderFieldsAndTrailingZerosAreSkipped() throws IOException {
    byte[] plain = member("1 1:1".getBytes(US_ASCII));
    plain[3] = 2 | 4 | 8 | 16;
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(plain, 0, 10);
    file.write("\3\0a\0cname\0comment\0..".getBytes(US_ASCII));
    file.write(plain, 10, plain.length - 10);
    file.write(new byte[512]);
    try (Gzip in = new Gzip(new ByteArrayInputStream(file.toByteArray()), true)) {
      assertThat(in).hasContent("1 1:1");
    }
  }

  @Test
  void aStreamThatInflatesOutOfAllProportionIsRefused() throws IOException {
    byte[] member = member(new byte[4 << 20]);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (int copy = 0; copy < 400; copy++) {
      file.write(member);
    }
    try (Gzip in = new Gzip(new ByteArrayInputStream(file.toByteArray()), true)) {
      assertThatThrownBy(() -> in.transferTo(OutputStream.nullOutputStream()))
          .hasMessageContaining("past the limit of 1 GiB");
    }
  }

  private static byte[] member(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }
}
