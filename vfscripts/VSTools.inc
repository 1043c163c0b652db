%include "VS_constants.inc"
