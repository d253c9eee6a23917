(** The classes [smooth] and [holder], and the hypotheses of [moment_bound], can be met. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements MethodStatements Sums Calculus Lagrange Partials.
Open Scope R_scope.

(** * The exponential *)

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [H | ->]; [left; now apply exp_increasing | lra]. Qed.

Lemma exp_derivative a b : derivative_on a b exp exp.
Proof. apply derivative_on_of_limit. intros. apply derivable_pt_lim_exp. Qed.

Lemma exp_bound a b x : a <= x <= b -> Rabs (exp x) <= exp b.
Proof. intros H. rewrite Rabs_pos_eq by (left; apply exp_pos). now apply exp_le. Qed.

(** It would also equal the derivative of the polynomial, which has a term fewer. *)
Lemma exp_not_polynomial a b n : a < b -> forall c, ~ forall x, a <= x <= b -> exp x = sum n (fun k => c k * x ^ k).
Proof.
  intros Hab. induction n as [| n IH]; intros c H.
  - pose proof (exp_pos a). specialize (H a). simpl in H. lra.
  - apply (IH (fun k => c (S k) * INR (S k))). intros x Hx.
    assert (Hzero : derivative_on a b (fun _ => 0)
      (fun x => exp x - sum (S n) (fun k => c k * (INR k * x ^ pred k * 1)))).
    { apply derivative_on_ext with (f := fun x => exp x - sum (S n) (fun k => c k * x ^ k)) (3 := fun _ _ => eq_refl).
      - apply derivative_on_minus; [apply exp_derivative |]. apply derivative_on_sum. intros k _.
        apply derivative_on_scale, (derivative_on_pow a b k (fun x => x)), derivative_on_id.
      - intros y Hy. rewrite H by easy. ring. }
    apply derivative_bound_of_lipschitz with (M := 0) (x := x) in Hzero; try easy; [| intros; split_Rabs; lra].
    rewrite sum_first, (sum_ext n _ (fun k => c (S k) * INR (S k) * x ^ k)) in Hzero by (intros; cbn [pred]; ring).
    change (INR 0) with 0 in Hzero. split_Rabs; lra.
Qed.

Theorem smooth_example_holds : smooth_example.
Proof.
  intros a b q Hab. exists (exp b), (fun _ => exp). split.
  - split; [intros; apply exp_derivative | apply exp_bound].
  - intros (n & c & H). now apply (exp_not_polynomial a b n Hab c).
Qed.

(** * The exponential of the sum of the coordinates, which is each of its own partial derivatives *)

Lemma sum_update d x j t : (j < d)%nat -> sum d (update x j t) = sum d x - x j + t.
Proof.
  intros Hj. pose proof (sum_single d (fun k => update x j t k - x k) j Hj) as H.
  rewrite sum_minus, update_same in H. specialize (H ltac:(intros; rewrite update_other; [ring | easy])). lra.
Qed.

Lemma sum_in_cube d x : in_cube d origin 1 x -> 0 <= sum d x <= INR d.
Proof.
  intros H. rewrite <- (Rmult_1_r (INR d)), <- sum_const.
  split; [apply sum_nonneg | apply sum_le]; intros j Hj; specialize (H j Hj); unfold origin in H; lra.
Qed.

Lemma exp_sum_lipschitz d x y : in_cube d origin 1 x -> in_cube d origin 1 y ->
  Rabs (exp (sum d x) - exp (sum d y)) <= exp (INR d) * distance d x y.
Proof.
  intros Hx Hy. eapply Rle_trans.
  - apply (lipschitz_of_derivative_bound 0 (INR d) exp exp _ (exp_derivative _ _) (exp_bound _ _));
      now apply sum_in_cube.
  - apply Rmult_le_compat_l; [left; apply exp_pos |]. rewrite <- sum_minus. apply sum_abs.
Qed.

Lemma exp_sum_holder d l A B Lh : (1 <= l)%nat -> Rabs B * exp (INR d) <= Lh ->
  exists g, holder d origin 1 l Lh g /\ forall x, g none x = A + B * exp (sum d x).
Proof.
  intros Hl HLh. pose proof (Rabs_pos B). pose proof (exp_pos (INR d)).
  exists (fun s x => match order d s with O => A | S _ => 0 end + B * exp (sum d x)).
  split; [repeat split; [easy | nra | |] | now rewrite order_none].
  - intros s j _ Hj x _. change (update s j (S (s j))) with (raise s j 1). rewrite order_raise, Nat.add_1_r by easy.
    apply derivative_on_plus; [apply derivative_on_const | apply derivative_on_scale].
    set (rest := sum d x - x j).
    apply derivative_on_ext with (fun t => exp (rest + 1 * t)) (fun t => 1 * exp (rest + 1 * t)).
    + apply derivative_on_affine with rest (rest + 1); [apply exp_derivative | unfold origin; intros; lra].
    + intros. now rewrite sum_update, Rmult_1_l.
    + intros. now rewrite sum_update, !Rmult_1_l.
  - intros s x y _ Hx Hy. replace (_ - _) with (B * (exp (sum d x) - exp (sum d y))) by ring.
    rewrite Rabs_mult. pose proof (exp_sum_lipschitz d x y Hx Hy).
    assert (0 <= distance d x y) by (apply sum_nonneg; intros; apply Rabs_pos). nra.
Qed.

Lemma diagonal_in_cube d t : 0 <= t <= 1 -> in_cube d origin 1 (fun _ => t).
Proof. intros H j _. unfold origin. lra. Qed.

Lemma exp_sum_varies d : (1 <= d)%nat -> exp (sum d (fun _ => 0)) < exp (sum d (fun _ => 1)).
Proof. intros Hd. apply exp_increasing. rewrite !sum_const. apply lt_0_INR in Hd. lra. Qed.

Theorem holder_example_holds : holder_example.
Proof.
  intros d l Hd Hl. destruct (exp_sum_holder d l 0 1 _ Hl (Rle_refl _)) as (g & Hg & Hvalue).
  eexists _, g. split; [exact Hg |]. exists (fun _ => 0), (fun _ => 1).
  split; [| split]; try (apply diagonal_in_cube; lra). rewrite !Hvalue. pose proof (exp_sum_varies d Hd). lra.
Qed.

(** * Weights that annul the moments *)

Lemma first_le_order d s : (s O <= order (S d) s)%nat.
Proof. unfold order. simpl. lia. Qed.

(** On l + 1 points of the first axis: the weights that extrapolate from the first l to the last, and -1 there. *)
Theorem moment_example_holds : moment_example.
Proof.
  intros [| d] [| N] Hd Hl; try lia. set (z := nodes 0 (/ INR (S N))).
  assert (Hstep : 0 < / INR (S N)) by now apply Rinv_0_lt_compat, lt_0_INR.
  exists origin, (S (S N)), (update (fun i => basis N z i (z (S N))) (S N) (-1)), (fun i => update origin 0 (z i)).
  assert (Horigin : in_cube (S d) origin 1 origin) by (apply diagonal_in_cube; lra).
  split; [easy | split; [| repeat split]].
  - intros i Hi. apply in_cube_update; [easy |]. rewrite <- (Rinv_r (INR (S N))) by (apply not_0_INR; lia).
    apply nodes_inside; [easy | lia].
  - intros i j Hj. apply update_other. lia.
  - intros s Hs. pose proof (first_le_order d s). set (rest := product d (fun j => 0 ^ s (S j))).
    rewrite sum_last, update_same, (sum_ext _ _ (fun i => basis N z i (z (S N)) * z i ^ s O * rest)).
    + rewrite sum_scale_right. fold (interpolate N z (fun t => t ^ s O) (z (S N))).
      rewrite interpolate_pow, product_first by (now apply nodes_distinct || lia).
      change (product d _) with rest. rewrite update_same. ring.
    + intros i Hi. rewrite update_other, product_first by lia. now rewrite Rmult_assoc.
  - exists (S N). rewrite update_same. split; [lia | lra].
  - intros i k Hi Hk. apply (nodes_distinct (S N) 0 _ Hstep); lia.
Qed.
