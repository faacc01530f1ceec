#include "fuzz/frames.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_frames(PROTOCOL_J1939, (struct choices){ bytes, size });
    return 0;
}
