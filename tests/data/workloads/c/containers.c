/* Chasing pointers: a balanced tree, a hash table, a heap and the merging of lists. */
#include "common.h"

enum { COUNT = 1500 };
static struct node {
    struct node *child[2], *next;
    int32_t key, height;
} nodes[COUNT], *buckets[256], *heap[COUNT + 1];

static int height(const struct node *node) { return node ? node->height : 0; }

static struct node *measured(struct node *node) {
    int left = height(node->child[0]), right = height(node->child[1]);
    node->height = 1 + (left > right ? left : right);
    return node;
}

static struct node *lift(struct node *node, int side) {
    struct node *top = node->child[side];
    node->child[side] = top->child[!side];
    top->child[!side] = measured(node);
    return measured(top);
}

static struct node *insert(struct node *tree, struct node *node) {
    if (!tree) return node;
    int side = node->key > tree->key;
    struct node *child = tree->child[side] = insert(tree->child[side], node);
    if (child->height - height(tree->child[!side]) < 2) return measured(tree);
    if (height(child->child[!side]) > height(child->child[side])) tree->child[side] = lift(child, !side);
    return lift(tree, side);
}

static uint32_t walk(const struct node *tree, uint32_t sum) {
    return tree ? walk(tree->child[1], mix(walk(tree->child[0], sum), tree->key + tree->height)) : sum;
}

static int by_key(const struct node *a, const struct node *b) { return a->key - b->key; }
static int (*volatile compare)(const struct node *, const struct node *) = by_key;

/* Takes `count` nodes from `list`, and gives them in order. */
static struct node *sorted(struct node **list, int count) {
    struct node *head = *list, **tail = &head;
    if (count == 1) return *list = head->next, head->next = NULL, head;
    struct node *a = sorted(list, count / 2), *b = sorted(list, count - count / 2);
    while (a && b) {
        struct node **least = compare(a, b) <= 0 ? &a : &b;
        *tail = *least, tail = &(*least)->next, *least = *tail;
    }
    *tail = a ? a : b;
    return head;
}

static void sink(int at, int size) {
    struct node *node = heap[at];
    for (int child; (child = 2 * at) <= size; at = child) {
        child += child < size && heap[child + 1]->key < heap[child]->key;
        if (node->key <= heap[child]->key) break;
        heap[at] = heap[child];
    }
    heap[at] = node;
}

unsigned work(unsigned rounds) {
    uint32_t sum = 0;
    while (rounds--) {
        struct node *tree = NULL, *list = NULL;
        memset(buckets, 0, sizeof buckets);
        for (int n = 0; n < COUNT; n++) {
            int32_t key = next_random() & 0x3FFF;
            nodes[n] = (struct node){.next = buckets[key & 255], key, 1};
            tree = insert(tree, heap[n + 1] = buckets[key & 255] = nodes + n);
        }
        for (int32_t key = 0; key < 4000; key++)
            for (struct node *node = buckets[key & 255]; node; node = node->next) sum += node->key == key;
        for (int at = COUNT / 2; at; at--) sink(at, COUNT);
        for (int size = COUNT; size; heap[1] = heap[size--], sink(1, size)) sum = mix(sum, heap[1]->key);
        for (int n = 0; n < COUNT; n++) nodes[n].next = list, list = nodes + n;
        for (list = sorted(&list, COUNT); list; list = list->next) sum = mix(sum, list - nodes);
        sum = walk(tree, sum);
    }
    return sum;
}
