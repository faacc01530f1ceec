#include "text/json.h"

/* The length of the well-formed UTF-8 sequence of two or more bytes that starts here, or 0. */
static size_t sequence_length(const unsigned char *bytes)
{
    static const uint32_t lowest[] = { 0, 0, 0x80, 0x800, 0x10000 };
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return 0;
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < lowest[length] || code > 0x10FFFF || is_surrogate ? 0 : length;
}

void json_add_string(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, "\"");
    while (*text) {
        unsigned char byte = (unsigned char)*text;
        size_t length = byte >= ' ' && byte < 0x7F ? 1 : sequence_length((const void *)text);
        if (byte == '"' || byte == '\\')
            buffer_add(buffer, "\\");
        if (length)
            buffer_add_bytes(buffer, text, length);
        else
            buffer_printf(buffer, "\\u%04x", byte);
        text += length ? length : 1;
    }
    buffer_add(buffer, "\"");
}
