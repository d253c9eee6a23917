(** What the paper takes for granted of its basis: the error formula, the size of the node polynomial, and the
    identities of the tensor product. *)

From Coq Require Import Reals List Lia Lra.
From PPIGD Require Import Statements UnivariateStatements GridStatements Sums Lagrange Divided Recurrence Quadrature.
Open Scope R_scope.

(** With [x] as one more node the interpolant is exact at [x], and has one more term of Newton's form. *)
Theorem error_formula_holds : error_formula.
Proof.
  intros n z h x Hmore. set (more := update z (S n) x) in *.
  assert (Hsame : forall i, (i <= n)%nat -> more i = z i) by (intros; apply update_other; lia).
  rewrite <- (interpolate_among (S n) more h x Hmore) at 1 by (exists (S n); split; auto; symmetry; apply update_same).
  apply newton_step; [| assumption |].
  - intros i k Hi Hk. rewrite <- !Hsame by assumption. apply Hmore; lia.
  - intros i Hi. rewrite <- Hsame by assumption. apply among_node. lia.
Qed.

Theorem node_polynomial_bound_holds : node_polynomial_bound.
Proof.
  intros N a step x HN Hstep Hx. destruct (unit_coordinate _ _ _ _ Hstep Hx) as (u & Hu & ->).
  rewrite (product_ext _ _ (fun i => (u - nodes 0 1 i) * step)) by (intros; unfold nodes; ring).
  assert (0 < step ^ S N) by now apply pow_lt.
  rewrite product_mult, product_const, Rabs_mult, (Rabs_pos_eq (step ^ _)) by lra.
  apply Rmult_le_compat_r; [lra |]. apply node_product_bound; [assumption | lra].
Qed.

(** A sum over multi-indices of products is a product of sums. *)
Lemma sum_indices_product d n (a : nat -> nat -> R) :
  sum_indices d n (fun u => product d (fun j => a j (u j))) = product d (fun j => sum n (a j)).
Proof.
  induction d as [| d IH]; [reflexivity |]. simpl. rewrite <- sum_scale. apply sum_ext. intros i _.
  rewrite <- IH, Rmult_comm, <- sum_indices_scale. apply sum_indices_ext. intros u _.
  rewrite update_same, Rmult_comm. f_equal. apply product_ext. intros j Hj. now rewrite update_other by lia.
Qed.

Lemma product_one n f : (forall i, (i < n)%nat -> f i = 1) -> product n f = 1.
Proof. intros H. rewrite (product_ext _ _ _ H), product_const. apply pow1. Qed.

Lemma P_monomial d N corner step (s : index) x : 0 < step -> (forall j, (j < d)%nat -> (s j <= N)%nat) ->
  P N corner step (seq 0 d) (fun y => product d (fun j => y j ^ s j)) x = product d (fun j => x j ^ s j).
Proof.
  intros Hstep Hs. set (z := fun j => nodes (corner j) step).
  rewrite (proj1 (successive_interpolation_holds d N corner step _ x)).
  transitivity (product d (fun j => interpolate N (z j) (fun t => t ^ s j) (x j))).
  - unfold interpolate. rewrite <- sum_indices_product. apply sum_indices_ext. intros u _.
    rewrite product_mult. f_equal. apply product_ext. intros j Hj%Nat.ltb_lt. unfold splice. now rewrite Hj.
  - apply product_ext. intros j Hj. apply interpolate_pow; [now apply nodes_distinct | auto].
Qed.

Theorem tensor_basis_holds : tensor_basis.
Proof.
  intros d N corner step Hstep z psi of_patch.
  assert (Hz : forall j, distinct N (z j)) by (intros; now apply nodes_distinct).
  repeat split.
  - intros u Hu. apply product_one. intros j Hj. rewrite basis_at_node, Nat.eqb_refl; auto.
  - intros u v j Hu Hv Hj Hne%Nat.eqb_neq. apply product_zero with j; [assumption |]. rewrite basis_at_node, Hne; auto.
  - intros x. unfold psi. etransitivity; [apply (sum_indices_product d (S N) (fun j i => basis N (z j) i (x j))) |].
    apply product_one. intros j _. now apply partition_of_unity.
  - intros s x. now apply P_monomial.
Qed.
