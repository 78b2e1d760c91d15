#pragma once

typedef enum { ELEMENT_TAYLOR_HOOD, ELEMENT_CROUZEIX_RAVIART } ElementFamily;
