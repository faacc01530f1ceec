/* SDO block transfers. */
#ifndef CANOPEN_SDO_BLOCK_H
#define CANOPEN_SDO_BLOCK_H

#include "canopen/sdo_transfer.h"

struct verdict sdo_block_upload_initiate(struct sdo_server *server, const uint8_t *request);
struct verdict sdo_block_upload_start(struct sdo_server *server, const uint8_t *request);
struct verdict sdo_block_upload_acknowledge(struct sdo_server *server, const uint8_t *request);
struct verdict sdo_block_upload_end(struct sdo_server *server, const uint8_t *request);

struct verdict sdo_block_download_initiate(struct sdo_server *server, const uint8_t *request);
struct verdict sdo_block_download_segment(struct sdo_server *server, const uint8_t *request);
struct verdict sdo_block_download_end(struct sdo_server *server, const uint8_t *request);

#endif
