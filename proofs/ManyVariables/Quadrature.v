(** The interpolant as a sum over multi-indices, and its mean over the rows as a rule on the grid. *)

From Coq Require Import Reals List Permutation Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements GridStatements Sums Lagrange Operators Patches.
Open Scope R_scope.

(** * Sums over multi-indices *)

Lemma sum_indices_ext d n : forall f g,
  (forall u, (forall j, (d <= j)%nat -> u j = O) -> f u = g u) -> sum_indices d n f = sum_indices d n g.
Proof.
  induction d as [| d IH]; intros f g H; simpl; [now apply H |].
  apply sum_ext. intros i _. apply IH. intros u Hu. apply H. intros j Hj. rewrite update_other, Hu; lia.
Qed.

Lemma sum_indices_scale d n c : forall f, sum_indices d n (fun u => c * f u) = c * sum_indices d n f.
Proof.
  induction d as [| d IH]; intros f; simpl; [reflexivity |].
  rewrite <- sum_scale. apply sum_ext. intros i _. apply IH.
Qed.

Lemma sum_indices_swap d n k : forall f : nat -> index -> R,
  sum_indices d n (fun u => sum k (fun i => f i u)) = sum k (fun i => sum_indices d n (f i)).
Proof.
  induction d as [| d IH]; intros f; simpl; [reflexivity |].
  rewrite sum_swap. apply sum_ext. intros i _. apply IH.
Qed.

(** * The tensor product *)

Lemma splice_last d (z : nat -> nat -> R) u i x :
  splice (S d) (fun j => z j (update u d i j)) x = splice d (fun j => z j (u j)) (update x d (z d i)).
Proof.
  extensionality j. unfold splice, update.
  destruct (Nat.ltb_spec j (S d)), (Nat.ltb_spec j d), (Nat.eqb_spec j d); subst; reflexivity || lia.
Qed.

(** If on each axis [j] the interpolant at [x j] is a rule with weights [a j] and nodes [z j], then [P] at [x] is
    the product of those rules. *)
Lemma P_product_rule N corner step n (a z : nat -> nat -> R) g d : forall x,
  (forall j f, (j < d)%nat -> interpolate N (nodes (corner j) step) f (x j) = sum n (fun i => a j i * f (z j i))) ->
  P N corner step (seq 0 d) g x =
  sum_indices d n (fun u => product d (fun j => a j (u j)) * g (splice d (fun j => z j (u j)) x)).
Proof.
  induction d as [| d IH]; intros x Hrule; [symmetry; apply Rmult_1_l |].
  rewrite seq_S, <- (P_permutation _ _ _ _ _ g (Permutation_cons_append _ _)).
  change (P N corner step (_ :: ?K) g) with (along N corner step d (P N corner step K g)).
  unfold along. rewrite Hrule by lia. apply sum_ext. intros i _.
  rewrite IH by (intros; rewrite update_other, Hrule by lia; reflexivity).
  rewrite <- sum_indices_scale. apply sum_indices_ext. intros u _.
  rewrite splice_last, product_last, update_same.
  rewrite (product_ext d (fun j => a j (update u d i j)) (fun j => a j (u j))); [ring |].
  intros j Hj. now rewrite update_other by lia.
Qed.

Theorem successive_interpolation_holds : successive_interpolation.
Proof.
  intros d N corner step g x z. split.
  - now apply (P_product_rule N corner step (S N) (fun j i => basis N (z j) i (x j)) z).
  - intros axes H. now rewrite (P_permutation _ _ _ _ _ g H).
Qed.

(** * The rule on the grid *)

(** The grid points before and after the patch have the weight 0. *)
Lemma axis_rule N m f t : (1 <= N <= m)%nat ->
  interpolate N (nodes (grid m (first_node N m t)) (/ INR m)) f t =
  sum (S m) (fun k => piecewise_basis N m k t * f (grid m k)).
Proof.
  intros HN. pose proof (first_node_fits N m HN t) as Hfits. unfold piecewise_basis.
  set (first := first_node N m t) in *.
  replace (S m) with (first + (S N + (m - first - N)))%nat by lia. rewrite 2 sum_split.
  rewrite (sum_zero first), (sum_zero (m - first - N)), Rplus_0_l, Rplus_0_r.
  - apply sum_ext. intros i Hi. rewrite !leb_correct, nodes_on_grid by lia.
    now replace (first + i - first)%nat with i by lia.
  - intros i _. rewrite (leb_correct_conv (first + N)), Bool.andb_false_r by lia. ring.
  - intros i Hi. rewrite leb_correct_conv by lia. apply Rmult_0_l.
Qed.

Lemma piecewise_on_grid d N m g x :
  (1 <= N <= m)%nat -> in_cube d origin 1 x -> (forall j, (d <= j)%nat -> x j = 0) ->
  piecewise d N m g x =
  sum_indices d (S m) (fun u => product d (fun j => piecewise_basis N m (u j) (x j)) * g (grid_node m u)).
Proof.
  intros HN Hx Hbeyond. unfold piecewise.
  rewrite (P_product_rule _ _ _ (S m) (fun j k => piecewise_basis N m k (x j)) (fun _ => grid m)).
  - apply sum_indices_ext. intros u Hu. do 2 f_equal. extensionality j. unfold splice, grid_node.
    destruct (Nat.ltb_spec j d); [reflexivity |]. rewrite Hbeyond, Hu by assumption. symmetry. apply Rmult_0_l.
  - intros j f Hj. rewrite patch_corner_on_grid by (assumption || now apply Hx). now apply axis_rule.
Qed.

Lemma P_one N corner step K : 0 < step -> P N corner step K (fun _ => 1) = fun _ => 1.
Proof.
  intros Hstep. induction K as [| j K IH]; simpl; [reflexivity |]. rewrite IH. extensionality x.
  now apply (interpolate_const N _ 1), nodes_distinct.
Qed.

Lemma mean_on_grid d N m n rows g : (1 <= N <= m)%nat ->
  (forall i, (i < n)%nat -> in_cube d origin 1 (rows i)) ->
  (forall i j, (i < n)%nat -> (d <= j)%nat -> rows i j = 0) ->
  mean n (fun i => piecewise d N m g (rows i)) =
  sum_indices d (S m) (fun u => weight d N m n rows u * g (grid_node m u)).
Proof.
  intros HN Hrows Hbeyond. unfold weight, mean, Rdiv. erewrite sum_ext by (intros; apply piecewise_on_grid; auto).
  rewrite <- sum_indices_swap, Rmult_comm, <- sum_indices_scale.
  apply sum_indices_ext. intros u _. rewrite sum_scale_right. ring.
Qed.

(** The sum of the weights is the rule's value for the constant 1, which the interpolant reproduces. *)
Theorem quadrature_form_holds : quadrature_form.
Proof.
  intros d N m n rows HN Hn Hrows Hbeyond. split; [intros; now apply mean_on_grid |].
  transitivity (mean n (fun i => piecewise d N m (fun _ => 1) (rows i))).
  - rewrite mean_on_grid by assumption. apply sum_indices_ext. intros. ring.
  - unfold mean. rewrite (sum_ext _ _ (fun _ => 1)), sum_const; [field; apply not_0_INR; lia |].
    intros i _. unfold piecewise. rewrite P_one; [reflexivity |]. apply Rinv_0_lt_compat, lt_0_INR. lia.
Qed.
